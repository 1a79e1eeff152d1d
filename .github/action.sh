#!/usr/bin/env bash
# The main step of action.yml. Its inputs are COMMAND, BASELINE and FLAGS. It exits as `wirecheck test` does.
set -euo pipefail

results=$(mktemp -d "$RUNNER_TEMP/wirecheck.XXXXXX")
eval "command=($COMMAND) flags=($FLAGS)"
[ -z "$BASELINE" ] || flags+=(--baseline "$BASELINE")

status=0
wirecheck test --github --out "$results/run.json" ${flags[@]+"${flags[@]}"} -- "${command[@]}" || status=$?
# An adapter that does not start leaves no record.
if [ -f "$results/run.json" ]; then
  wirecheck report "$results/run.json" --out "$results/site"
  cat "$results/site/summary.md" >>"$GITHUB_STEP_SUMMARY"
  printf 'record=%s\nsite=%s\n' "$results/run.json" "$results/site" >>"$GITHUB_OUTPUT"
fi
exit "$status"
