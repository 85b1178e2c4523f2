# Sourced by each script here. Leaves the shell at the root of the checkout.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
build=${CARGO_TARGET_DIR:-$root/target}
# Crates outside the workspace all build here, so that they compile the macro once between them.
outside_build=$build/outside
# rustup's toolchain goes before the one that `install` may put in /usr/bin.
PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH

host=$(rustc --print host-tuple)
cortex_m0=thumbv6m-none-eabi
boards=("$cortex_m0" thumbv7m-none-eabi riscv32imc-unknown-none-elf)

fail() {
    echo "error: $*" >&2
    exit 1
}

# Runs `cargo test`, and fails if its filter matches no test.
some_tests() {
    local output
    output=$(cargo test "$@") || fail "$output"
    echo "$output"
    [[ $output =~ ok\.\ [1-9] ]] || fail "\`cargo test $*\` ran no test"
}

# Whether the default toolchain has `core` for a target.
has_target() {
    [[ -d $(rustc --print target-libdir --target "$1") ]]
}

# Whether it has the sources to build `core` from.
has_sources() {
    [[ -d $(rustc --print sysroot)/lib/rustlib/src/rust/library ]]
}

# Cargo in examples/firmware: `firmware COMMAND TARGET [ARGUMENTS]`.
firmware() (
    cd "$root/examples/firmware"
    export CARGO_TARGET_DIR=$build/firmware
    cargo=("$root/.ci/cross-cargo") arguments=("$2" --release --locked --quiet "${@:3}")
    if [[ $1 == run ]]; then
        "${cargo[@]}" build "${arguments[@]}" || exit
        cargo=(timeout 120 "${cargo[@]}")
    fi
    "${cargo[@]}" "$1" "${arguments[@]}" </dev/null
)

# Where `firmware build` puts a program: `image TARGET PROGRAM`.
image() {
    echo "$build/firmware/$1/release/$2"
}

# Makes a library crate under `$outside` and enters it. The rest of its manifest comes from standard input.
new_crate() {
    mkdir -p "$outside/$1"/{src,tests}
    cd "$outside/$1"
    { printf '[package]\nname = "%s"\nedition = "2024"\n\n' "$1" && cat; } >Cargo.toml
    cp "$root/Cargo.lock" .
    touch src/lib.rs
}
