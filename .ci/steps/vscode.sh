#!/usr/bin/env bash
# The packaged extension in real VS Code, then its types and lints.
set -euo pipefail
editors/vscode/test/run.sh
npm --prefix editors/vscode run --silent lint
