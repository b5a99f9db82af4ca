#!/usr/bin/env bash
# Builds the crate in this folder for WebAssembly: build_bridge.sh TARGET_FOLDER [C++_FLAG...]
set -euo pipefail
flags=(-Ctarget-feature=+simd128)
cxx_flags=("${@:2}")
cargo fetch --quiet --locked --target wasm32-unknown-emscripten
for registry in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*; do
    flags+=("--remap-path-prefix=$registry=crates")
    cxx_flags+=("-ffile-prefix-map=$registry=crates")
done
CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}") CXXFLAGS_wasm32_unknown_emscripten="${cxx_flags[*]}" \
    cargo build --quiet --release --locked --target wasm32-unknown-emscripten --target-dir "$1"
