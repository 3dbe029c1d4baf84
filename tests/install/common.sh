# What the tests of installation share. It needs $root, and moves into a new folder $scratch.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# The working tree as a repository in `repository`, so that uncommitted changes are tested too.
snapshot() {
    git init -q -b main repository
    git -C "$root" ls-files -z --cached --others --exclude-standard |
        tar -C "$root" --null --ignore-failed-read -T - -cf - | tar -C repository -xf -
    git -C repository add -A
    git -C repository -c user.name=test -c user.email=test@localhost commit -qm snapshot
}

# reuse_dependencies FOLDER: gives a new profile folder of cargo's the crates that are compiled.
reuse_dependencies() {
    local built
    for built in "$root"/target/{cmake/cargo,package/cargo} "${CARGO_TARGET_DIR:-$root/target}"; do
        [ -d "$built/${1##*/}/deps" ] && [ ! -d "$1" ] || continue
        mkdir -p "$1"
        tar -C "$built/${1##*/}" --format=posix --exclude='*modsdp*' --exclude='suite-*' \
            -cf - .fingerprint build deps | tar -C "$1" -xf -
    done
}

# Builds under $scratch then compile only modsdp, and do not optimise it: other tests do that.
# The parts share one folder for this, so that a crate which no earlier build had is compiled once.
# One part has it at a time, until its script ends.
make_builds_cheap() {
    mkdir -p "$root/target/unoptimised"
    exec {lock}>"$root/target/unoptimised.lock"
    flock "$lock"
    rm -rf "$root"/target/unoptimised/*/.fingerprint/modsdp-*
    ln -s "$root/target/unoptimised" "$scratch/cargo"
    reuse_dependencies "$scratch/cargo/release"
    mkdir "$scratch/.cargo" "$scratch/tmp"
    printf '[profile.%s.package.modsdp]\nopt-level = 0\n' dev release >"$scratch/.cargo/config.toml"
    export TMPDIR=$scratch/tmp
}

# Puts the wheel and the archive that need no compiler in `portable`.
package() {
    reuse_dependencies "$root/target/package/cargo/release"
    TMPDIR=/tmp "$root/scripts/package.sh" portable >/dev/null
}
