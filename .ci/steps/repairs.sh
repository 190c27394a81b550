#!/usr/bin/env bash
# Slips planted in real courses: most must get a fix in one term, and every fix must verify.
set -euo pipefail
shared=../shared
if [ ! -d "$shared/corpus" ]; then
  echo "repairs: skipped, because $shared/corpus is absent"
  exit 0
fi
python3 scripts/repairs.py "$INTEGRAND" "$shared/tools/score.py" --min 85 \
  "$shared"/corpus/{clp2,apex,exo7,kuriv,reamat,eth-summary}
