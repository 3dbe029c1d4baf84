#!/usr/bin/env bash
# Stands in for GCC as rustc's linker, for the system in $MODSDP_ZIG_TARGET. Zig links for a glibc
# older than this machine's, and brings an unwinder and arithmetic in place of GCC's runtime.
set -euo pipefail

arguments=()
for argument; do
    case $argument in
    -lgcc_eh) arguments+=(-lunwind) ;;
    # Zig supplies its own C runtime for Windows, in an order of its own.
    -lgcc | -lmsvcrt | -lmingwex | -lmingw32 | -l:libpthread.a | -nodefaultlibs) ;;
    # Zig takes the list of exports as a file of its own, and never chooses an image base.
    -Wl,*.def) arguments+=("${argument#-Wl,}") ;;
    -Wl,--disable-auto-image-base) ;;
    *) arguments+=("$argument") ;;
    esac
done
exec python -m ziglang cc -target "$MODSDP_ZIG_TARGET" -s "${arguments[@]}"
