#!/usr/bin/env bash
# Fuzzes parsers under the sanitizers: run.sh SECONDS [msh] [inp] [csv] [yaml]
# It needs Debian's clang and libclang-rt-dev. Findings are left in build-fuzz.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
mkdir -p "$root/build-fuzz" && cd "$root/build-fuzz"
clang -std=c11 -D_XOPEN_SOURCE=700 -g -O1 -fsanitize=fuzzer,address,undefined \
    -fno-sanitize-recover=all "$root"/tests/fuzz/parsers.c "$root"/host/{base,mesh}/*.c \
    "$root"/src/case/*.c "$root"/src/batch/design.c "$root"/kernels/job/arrays.c "$root"/kernels/state.c \
    -lyaml -ludunits2 -lcgns -lm -o parsers
# The lexer of UDUNITS loses a few bytes on a unit that it refuses.
echo leak:libudunits2 >known_leaks
export LSAN_OPTIONS=suppressions=known_leaks
for suffix in "${@:2}"; do
    mkdir -p "$suffix"
    if [[ $suffix == yaml ]]; then cp "$root"/cases/*.yaml yaml; else cp "$root"/tests/fuzz/seeds/*."$suffix" "$suffix"; fi
    FUZZ_SUFFIX=$suffix ./parsers -max_total_time="$1" -timeout=20 -max_len=4096 -detect_leaks=0 "$suffix"
done
