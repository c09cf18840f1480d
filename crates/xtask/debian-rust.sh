#!/usr/bin/env bash
# Assembles a Rust toolchain for wasm32 where rustup cannot add that target: Debian's rustc-web,
# with a standard library built from Debian's sources. `cargo xtask` installs the packages first.
#   bash debian-rust.sh FOLDER      then put FOLDER/bin first on the PATH
set -euo pipefail

rust=$1
target=wasm32-unknown-unknown

# Libraries only fit the very compiler that made them.
stamp="$rust $(dpkg-query -Wf '${Version}' rustc-web)"
[ "$(cat "$rust/stamp" 2>/dev/null)" = "$stamp" ] && exit

echo "Building the standard library for $target" >&2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir src
: >src/lib.rs
printf '[package]\nname="stub"\nversion="0.0.0"\nedition="2021"\n[workspace]\n' >Cargo.toml
# embed-bitcode allows LTO. force-unstable hides the library's private crates, as upstream does.
flags=-Cembed-bitcode=yes$'\x1f'-Zforce-unstable-if-unmarked
# Panic messages would otherwise carry paths of this computer into the site.
for folder in /usr/lib/rustlib/src/rust "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*; do
  flags+=$'\x1f'--remap-path-prefix=$folder=
done
RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_ENCODED_RUSTFLAGS=$flags \
  /usr/bin/cargo build --release --target $target --target-dir target -Zbuild-std=std,panic_abort

host=$(/usr/bin/rustc --print host-tuple)
lib=$rust/lib/rustlib
rm -rf "${rust:?}/bin" "$lib"
mkdir -p "$rust/bin" "$lib/$target/lib" "$lib/$host/bin"
cp target/$target/release/deps/*.rlib "$lib/$target/lib/"
rm "$lib/$target/lib/"libstub-*
ln -s "/usr/lib/rustlib/$host/lib" "$lib/$host/lib"
ln -s /usr/bin/lld-22 "$lib/$host/bin/rust-lld"
for tool in cargo cargo-fmt rustfmt; do
  ln -s /usr/bin/$tool "$rust/bin/$tool"
done
for tool in rustc rustdoc; do
  printf '#!/bin/sh\nexec /usr/bin/%s --sysroot "%s" "$@"\n' $tool "$rust" >"$rust/bin/$tool"
done
printf '#!/bin/sh\nSYSROOT="%s" exec /usr/bin/cargo-clippy "$@"\n' "$rust" >"$rust/bin/cargo-clippy"
chmod +x "$rust/bin/"{rustc,rustdoc,cargo-clippy}
echo "$stamp" >"$rust/stamp"
