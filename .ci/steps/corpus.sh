#!/usr/bin/env bash
# Real courses: every error is one that has been read, and no known mistake is lost.
set -euo pipefail
shared=../shared
if [ ! -d "$shared/corpus" ]; then
  echo "corpus: skipped, because $shared/corpus is absent"
  exit 0
fi
score() { python3 "$shared/tools/score.py" "$INTEGRAND" "$@"; }

status=0
python3 scripts/corpus_errors.py "$INTEGRAND" "$shared/corpus" || status=1
python3 -B scripts/lecture_findings.py "$INTEGRAND" "$shared/lectures" || status=1
score cases "$shared/cases/notation.tex" --min 100 || status=1
score known "$shared/cases/known-mistakes.tsv" "$shared/corpus" --min 92 || status=1
# Before its two lines of figures it prints every error, and those are accounted for above.
score corpus "$shared"/corpus/*/ --min 85 | tail -n 2 || status=1
exit "$status"
