# The systems that scripts/package.sh builds for, as it and tests/platforms need them.

# choose_platform NAME, with $root set. It sets:
#   system, processor   as in the archive's name
#   target              Rust's name; empty for this machine
#   tools               what the names of GCC and the binutils start with
#   wheel_tag           the wheel's platform
#   work                where the package is made; cargo builds in $work/cargo
#   cmake_system        CMake's arguments to compile C for it
choose_platform() {
    # The oldest glibc that Rust supports.
    local glibc=2.17
    case $1 in
    native) system=linux processor=$(uname -m) target='' tools='' ;;
    linux-aarch64) system=linux processor=aarch64 target=aarch64-unknown-linux-gnu tools=aarch64-linux-gnu- ;;
    windows-x86_64) system=windows processor=x86_64 target=x86_64-pc-windows-gnu tools=x86_64-w64-mingw32- ;;
    *)
        echo "unknown platform $1; there are native, linux-aarch64 and windows-x86_64" >&2
        exit 2
        ;;
    esac
    if [ $system = windows ]; then
        wheel_tag=win_amd64
        export MODSDP_ZIG_TARGET=$processor-windows-gnu
    else
        wheel_tag=manylinux_${glibc/./_}_$processor
        export MODSDP_ZIG_TARGET=$processor-linux-gnu.$glibc
    fi
    export ZIG_GLOBAL_CACHE_DIR=$root/target/package/zig
    work=$root/target/package cmake_system=()
    [ -n "$target" ] || return 0

    work=$root/target/package/$1
    cmake_system=(-DCMAKE_SYSTEM_NAME="${system^}" -DCMAKE_SYSTEM_PROCESSOR="$processor"
        -DCMAKE_C_COMPILER="${tools}gcc")
    use_cross_rust
    export "CARGO_TARGET_$(tr a-z- A-Z_ <<<"$target")_LINKER=$root/scripts/zig_cc.sh"
}

# The Rust of `scripts/setup.sh cross`.
use_cross_rust() { export PATH=$root/target/cross/rust/bin:$PATH; }
