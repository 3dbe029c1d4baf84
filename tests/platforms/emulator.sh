# Runs another system's programs here. It needs $root, and choose_platform from scripts/platform.sh.

# Sets `emulator`, the words that go before a program. It takes the EXIT trap, so use a subshell.
start_emulator() {
    if [ "$system" = linux ]; then
        emulator=("qemu-$processor" -L "/usr/${tools%-}")
        return
    fi
    emulator=(/usr/lib/wine/wine64)
    # Wine reads file names in the locale's encoding. The overrides keep it from offering downloads.
    export WINEPREFIX=$root/target/cross/wine WINEDEBUG=-all LC_ALL=C.UTF-8 WINEDLLOVERRIDES='mscoree,mshtml='
    mkdir -p "$WINEPREFIX"
    # A server that a test started would hold that test's pipes open.
    /usr/lib/wine/wineserver64 --persistent
    trap '/usr/lib/wine/wineserver64 --kill' EXIT
    "${emulator[@]}" wineboot </dev/null >/dev/null 2>&1

    local libraries=$WINEPREFIX/drive_c/windows/system32
    "${tools}gcc" -shared -Wall -Wextra -Werror "$root/tests/platforms/random_bytes.c" \
        -o "$libraries/bcryptprimitives.dll"
    # Microsoft's C runtime comes with Python. Wine's takes the query `signal(SIGINT, SIG_GET)` for a
    # new handler, which crashes at Ctrl-C, and lacks functions that NumPy calls.
    cp --remove-destination "$root/target/cross/python-windows-x86_64/ucrtbase.dll" "$libraries"
    WINEDLLOVERRIDES+=';ucrtbase=native'
}
