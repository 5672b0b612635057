#!/usr/bin/env bash
# Moodle VPL runs this for each submission, and then the vpl_execution that it leaves.
# shellcheck source=/dev/null
source ./vpl_environment.sh
set -euo pipefail
work=$(mktemp -d "$PWD/iospec.XXXXXX")
mkdir "$work/tests" "$work/submission"

unpack() {
    mkdir -p "$(dirname "$work/tests/$1")"
    base64 -d >"$work/tests/$1"
}
unpack task.ios </dev/null

number=0
while variable=VPL_SUBFILE$((number++)) && [[ -n ${!variable:-} ]]; do
    name=${!variable}
    case $name in
    # Under these names lie VPL's files, this one among them, and not the student's.
    vpl_*.sh | vpl_evaluate.* | vpl_execution | common_script.sh) continue ;;
    esac
    mkdir -p "$(dirname "$work/submission/$name")"
    if [[ -f $name ]]; then
        cp -- "$name" "$work/submission/$name"
    elif [[ -f $name.b64 ]]; then
        base64 -d <"$name.b64" >"$work/submission/$name"
    fi
done

flags=()
# VPL ends an evaluation that goes over its limits, without a word to the student.
unless_given() {
    [[ ${flags[*]} == *"$1="* ]] || flags+=("$1=$2")
}
unless_given --time-budget $((${VPL_MAXTIME:-240} * 4 / 5 + 1))
megabytes=$((${VPL_MAXMEMORY:-134217728} >> 20))
if ((megabytes < 512)) && ! grep -qs memory-mb "$work/tests/iospec.toml"; then
    unless_given --memory-limit $((megabytes * 3 / 4 + 1))
fi

rm -rf vpl_execution
{
    echo '#!/usr/bin/env bash'
    printf 'export VPL_GRADEMIN=%q VPL_GRADEMAX=%q\n' "${VPL_GRADEMIN:-}" "${VPL_GRADEMAX:-}"
    printf 'cd %q || exit\n' "$work"
    printf '%q ' iospec test tests/task.ios submission --suite tests/suite.jsonl --format vpl --jobs 1 "${flags[@]}"
    printf '\nexit 0\n'
} >vpl_execution
chmod +x vpl_execution
