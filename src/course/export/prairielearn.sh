#!/usr/bin/env bash
# The entry point of a PrairieLearn external grader.
set -uo pipefail
root=${GRADE_ROOT:-/grade}
flags=()
# PrairieLearn gives up after 30 s, unless the question sets a timeout.
[[ ${flags[*]} == *--time-budget=* ]] || flags+=(--time-budget=25)

# Whatever happens from here on, there is a result, and only root can get at it or at the tests.
cd "$root" || exit
mkdir -p results
chmod o-rwx tests results
cp tests/unfinished.json results/results.json

[[ -x tests/iospec ]] || chmod +x tests/iospec
# Held in memory, where no program can reach it.
report=$(tests/iospec test tests/task.ios student --suite tests/suite.jsonl --format prairielearn "${flags[@]}")
status=$?
rm -rf results/results.json
if ((status <= 2)) && [[ -n $report ]]; then
    printf '%s\n' "$report" >results/results.json
else
    cp tests/unfinished.json results/results.json
fi
# PrairieLearn may collect the result as another user.
chmod o+rx tests results
