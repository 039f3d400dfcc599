#!/bin/sh
# Runs nvcc, and keeps beside the object file, for a test to read, what ptxas says of each kernel
# and the PTX of the mixed-precision ones.
for word; do
    [ "${last:-}" = -o ] && object=$word
    last=$word
done
mkdir -p "$object.kept"
"$@" --resource-usage --keep --keep-dir "$object.kept" 2>"$object.ptxas"
status=$?
for listing in "$object".kept/mixed_*.ptx; do
    [ ! -f "$listing" ] || mv "$listing" "${object%.cu.o}.ptx"
done
rm -r "$object.kept"
[ $status = 0 ] || grep -v -e '^ptxas info' -e 'bytes stack frame' "$object.ptxas" >&2
exit $status
