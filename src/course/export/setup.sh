#!/usr/bin/env bash
# Gradescope runs this once, when it builds the autograder.
set -euo pipefail
source_folder=${AUTOGRADER_ROOT:-/autograder}/source

# Each is COMMAND:PACKAGE.
tools=()
missing=()
for tool in "${tools[@]}"; do
    command -v "${tool%:*}" >/dev/null || missing+=("${tool#*:}")
done
if ((${#missing[@]} > 0)); then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
fi

# A student's newer compiler accepts programs that these do not.
for tool in $(printf '%s\n' "${tools[@]%:*}" | uniq); do
    flag=--version
    [[ $tool != go ]] || flag=version
    echo "$tool: $("$tool" "$flag" 2>&1 | head -n 1)"
done

chmod +x "$source_folder/iospec"
if ! "$source_folder/iospec" --version; then
    echo "This iospec does not run here. Export again with --binary and one built for this image." >&2
    exit 1
fi
