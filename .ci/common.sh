# Sourced by each script here. Leaves the shell at the root of the checkout.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}

fail() {
    echo "error: $*" >&2
    exit 1
}

# Whether the default toolchain has `core` for a target.
has_target() {
    [[ -d $(rustc --print target-libdir --target "$1") ]]
}

# Cargo in examples/firmware: `firmware COMMAND TARGET [ARGUMENTS]`.
firmware() {
    (cd "$root/examples/firmware" && "$root/.ci/cross-cargo" "$1" "$2" --release --locked --quiet "${@:3}")
}

# Runs a program that is already built under QEMU, as `cargo run` would: `emulate TARGET PROGRAM`.
emulate() {
    local runner
    runner=$(sed -n "/^\[target.$1\]/{n;s/runner = \"\(.*\)\"/\1/p}" "$root/examples/firmware/.cargo/config.toml")
    timeout 120 $runner "$CARGO_TARGET_DIR/$1/release/$2" </dev/null || fail "$2 failed on $1"
}
