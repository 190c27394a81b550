#!/usr/bin/env bash
# Builds the .vsix, installs it in real VS Code and drives that through Chromium. For Debian on x64.
# usage: [INTEGRAND=path/to/integrand] editors/vscode/test/run.sh [--screenshots DIR]
set -euo pipefail
extension=$(cd "$(dirname "$0")/.." && pwd)
server=$(realpath "${INTEGRAND:-$extension/../../target/release/integrand}")
cache=${XDG_CACHE_HOME:-$HOME/.cache}/integrand/code-server

missing=()
for tool in chromium npm g++ make; do
  command -v "$tool" >/dev/null || missing+=("$tool")
done
if [ ${#missing[@]} -gt 0 ]; then
  apt-get update -qq
  apt-get install -y -qq --no-install-recommends fonts-dejavu-core "${missing[@]}"
fi
"$extension/test/install-code-server.sh" "$cache"

WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT
(
  cd "$extension"
  # npm writes the second file at the end of an install.
  [ package-lock.json -ot node_modules/.package-lock.json ] || npm ci --ignore-scripts --loglevel=error
  npm run --silent package -- --server "$server" --out "$WORK/integrand.vsix"
)

export WORK CODE_SERVER=$cache/code-server CHROMIUM=$(command -v chromium)
if [ "${1:-}" = --screenshots ]; then
  timeout 900 node "$extension/test/screenshots.mjs" "${2:?--screenshots needs a folder}"
else
  timeout 900 node "$extension/test/editor.mjs"
fi
