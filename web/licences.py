"""The notices of everything that is compiled into the page, taken from the sources that the build used."""

import json
import subprocess
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RUST_TARGET = "wasm32-unknown-emscripten"

# By the names of sources.cmake.
FETCHED = {
    "Expat": "expat-src/expat/COPYING",
    "libmd": "md-src/COPYING",
    "libzip": "zip-src/LICENSE",
    "Protocol Buffers": "protobuf-src/LICENSE",
    "utf8proc": "utf8proc-src/LICENSE.md",
    "zlib": "zlib-src/LICENSE",
}
OF_EMSCRIPTEN = {
    "Emscripten": "LICENSE",
    "musl": "system/lib/libc/musl/COPYRIGHT",
    "libc++": "system/lib/libcxx/LICENSE.TXT",
    "libc++abi": "system/lib/libcxxabi/LICENSE.TXT",
    "libunwind": "system/lib/libunwind/LICENSE.TXT",
    "compiler-rt": "system/lib/compiler-rt/LICENSE.TXT",
}
# The toolchain has these without a file of their own: the licence, and who holds the copyright.
WITHOUT_FILE = {
    "fast_float": ("MIT", "2021 The fast_float authors"),
    "fmt": ("MIT", "2012 - present, Victor Zverovich"),
    "Highway": ("Apache-2.0", "Google LLC, and Arm Limited and/or its affiliates"),
    "nlohmann/json": ("MIT", "2013 - 2025 Niels Lohmann"),
    "Rust's standard library": ("MIT", "The Rust Project Contributors"),
}


def standard_text(toolchain: Path, licence: str, holder: str) -> str:
    text = (toolchain / f"share/doc/rust/licenses/{licence}.txt").read_text()
    blank = "<year> <copyright holders>"
    return text.replace(blank, holder) if blank in text else f"Copyright {holder}\n\n{text}"


def cargo(*words: str) -> str:
    return subprocess.run(
        ["cargo", *words, "--quiet", "--locked"], cwd=ROOT / "crypto/bfv", check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def crate_notices(toolchain: Path) -> Iterator[tuple[str, str]]:
    """Of the crates that are linked. Where one offers a choice of licences, we take MIT."""
    tree = cargo("tree", "--target", RUST_TARGET, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", RUST_TARGET))["packages"]
    for crate in sorted(crates, key=lambda crate: (crate["name"], crate["version"])):
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            folder = Path(crate["manifest_path"]).parent
            files = sorted(folder.glob("LICENSE-MIT*")) or sorted(folder.glob("LICENSE*"))
            holder = ", ".join(author.partition(" <")[0] for author in crate["authors"])
            texts = [file.read_text() for file in files] or [standard_text(toolchain, crate["license"], holder)]
            yield crate["name"], "\n".join(texts)


def notices(build: Path) -> str:
    """Libraries with the same text share it. A missing file stops the build."""
    toolchain = build / "toolchain"
    (emscripten,) = toolchain.glob("lib/emscripten-*")
    names_by_text: dict[str, list[str]] = {}
    for name, text in (
        ("blindfit", (ROOT / "LICENSE").read_text()),
        *((name, (build / "_deps" / file).read_text()) for name, file in FETCHED.items()),
        *((name, (emscripten / file).read_text()) for name, file in OF_EMSCRIPTEN.items()),
        *((name, standard_text(toolchain, *terms)) for name, terms in WITHOUT_FILE.items()),
        *crate_notices(toolchain),
    ):
        names_by_text.setdefault(text.strip("\n"), []).append(name)
    return "\n\n\n".join(f"==== {', '.join(names)} ====\n\n{text}" for text, names in names_by_text.items())
