#!/usr/bin/env bash
# Gradescope runs this for each submission.
set -uo pipefail
results=results/results.json
flags=()
# Gradescope gives up after ten minutes, unless the assignment sets another timeout.
[[ ${flags[*]} == *--time-budget=* ]] || flags+=(--time-budget=540)

# Whatever happens from here on, there is a result.
cd "${AUTOGRADER_ROOT:-/autograder}" || exit
mkdir -p results
cp source/unfinished.json "$results"
# Programs run as other users, who have no business here.
chmod o-rwx source results submission
[[ -x source/iospec ]] || chmod +x source/iospec
# Held in memory, where no program can reach it.
report=$(source/iospec test source/task.ios submission --suite source/suite.jsonl --format gradescope "${flags[@]}")
status=$?
rm -rf "$results"
if ((status <= 2)) && [[ -n $report ]]; then
    printf '%s\n' "$report" >"$results"
else
    cp source/unfinished.json "$results"
fi
