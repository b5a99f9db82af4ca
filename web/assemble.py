"""Joins the page's parts into one file, and prints its digest: assemble.py BUILD_FOLDER OUTPUT"""

import base64
import hashlib
import html
import re
import sys
from pathlib import Path

from licences import notices

WEB = Path(__file__).resolve().parent
ROOT = WEB.parent
IMPORT = re.compile(r'^import [^;]* from "([^"]+)";\n', re.MULTILINE)


def joined(entry: Path) -> str:
    """A module, after those that it imports, as one script. Their top-level names must differ."""
    texts: dict[Path, str] = {}
    seen: set[Path] = set()

    def add(path: Path) -> None:
        seen.add(path)
        text = path.read_text()
        for name in IMPORT.findall(text):
            if (other := (path.parent / name).resolve()) not in seen:
                add(other)
        texts[path] = re.sub(r"^export ", "", IMPORT.sub("", text), flags=re.MULTILINE)

    add(entry)
    return '"use strict";\n' + "\n".join(texts.values())


def allowed(*texts: str) -> str:
    """How a Content-Security-Policy names these inline scripts or style sheets."""
    return " ".join(f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'" for text in texts)


def page(build: Path) -> str:
    report = dict(re.findall(r'(\w+) = R"page\((.*?)\)page"', (build / "page_files.hpp").read_text(), re.DOTALL))
    parts = {
        "style": (ROOT / "src/report/with_net/page/colours.css").read_text() + (WEB / "page/page.css").read_text(),
        "script": joined(WEB / "page/main.js"),
        "worker": (build / "engine.js").read_text() + joined(WEB / "worker/main.js"),
        "module": base64.b64encode((build / "engine.wasm").read_bytes()).decode(),
        "licences": html.escape(notices(build), quote=False),
        "version": re.findall(r"VERSION ([0-9.]+) DESCRIPTION", (ROOT / "CMakeLists.txt").read_text())[0],
    }
    if any(re.search("</(script|style)|<!--", text, re.IGNORECASE) for text in parts.values()):
        sys.exit("error: a part of the page holds text that would end its element")
    # The report is shown in a frame, which is bound by this policy as well as by its own.
    parts["policy"] = (
        f"default-src 'none'; script-src {allowed(parts['script'], report['js'])} 'wasm-unsafe-eval'; "
        f"style-src {allowed(parts['style'], report['css'])}; worker-src blob:; connect-src wss: ws:; img-src data:; "
        "base-uri 'none'; form-action 'none'"
    )
    return re.sub(r"\{\{(\w+)\}\}", lambda name: parts[name[1]], (WEB / "page/page.html").read_text())


def main(build: Path, output: Path) -> None:
    content = page(build).encode()
    draft = output.with_suffix(".draft")
    draft.write_bytes(content)
    draft.replace(output)
    print(f"Wrote {output} ({len(content) / 1e6:.1f} MB). Its SHA-256 is\n{hashlib.sha256(content).hexdigest()}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
