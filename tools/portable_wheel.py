"""Builds a wheel that carries its libraries and their licences, into the given folder. ./run wheel calls this."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def run_module(*words: str | Path) -> None:
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"  # auditwheel looks there for patchelf.
    subprocess.run([sys.executable, "-m", *words], check=True, env={**os.environ, "PATH": path}, stdout=sys.stderr)


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def only_file(folder: Path, pattern: str = "*") -> Path:
    (path,) = folder.glob(pattern)
    return path


def add_licences(unpacked: Path) -> None:
    """Copies the notice of each Debian package that a carried library comes from, and the texts that those cite."""
    licences = only_file(unpacked, "*.dist-info") / "licenses" / "libraries"
    licences.mkdir(parents=True)
    for library in (unpacked / "blindfit.libs").iterdir():
        name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name, count=1)
        package = output_of("dpkg-query", "--search", f"*/{name}").split(":")[0]
        notice = Path("/usr/share/doc", package, "copyright")
        if not notice.exists():  # Slim systems leave the documents out.
            print(f"warning: {notice} is missing; add that licence before you pass the wheel on", file=sys.stderr)
            continue
        shutil.copy(notice, licences / package)
        for cited in re.findall(r"/usr/share/common-licenses/[\w.-]*\w", notice.read_text(errors="replace")):
            if Path(cited).is_file():
                shutil.copy(cited, licences)


def main(target: Path) -> None:
    target.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        plain, repaired, unpacked = (Path(scratch, name) for name in ("plain", "repaired", "unpacked"))
        run_module("pip", "wheel", "--quiet", "--disable-pip-version-check", "--no-deps", "--wheel-dir", plain, ROOT)
        run_module("auditwheel", "repair", "--wheel-dir", repaired, only_file(plain))
        run_module("wheel", "unpack", "--dest", unpacked, only_file(repaired))
        if shutil.which("dpkg-query"):
            add_licences(only_file(unpacked))
        else:
            print("warning: add the licences of blindfit.libs before you pass the wheel on", file=sys.stderr)
        run_module("wheel", "pack", "--dest-dir", target, only_file(unpacked))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
