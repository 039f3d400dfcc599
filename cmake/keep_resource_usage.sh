#!/bin/sh
# Runs nvcc, and keeps what ptxas says of each kernel beside the object file, for a test to read.
for word; do
    [ "${last:-}" = -o ] && log=$word.ptxas
    last=$word
done
"$@" --resource-usage 2>"$log" && exit 0
grep -v -e '^ptxas info' -e 'bytes stack frame' "$log" >&2
exit 1
