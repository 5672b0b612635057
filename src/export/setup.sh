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

chmod +x "$source_folder/iospec"
if ! "$source_folder/iospec" --version; then
    echo "This iospec does not run here. Export again with --binary and one built for this image." >&2
    exit 1
fi
