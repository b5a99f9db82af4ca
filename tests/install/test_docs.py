import os
import re
import socket
import subprocess
import sys

import pytest

# A server that a script has started must not outlive it, even if a later command fails.
STOP_JOBS = "trap 'kill $(jobs -p) 2>/dev/null || true' EXIT\n"


@pytest.fixture
def run_as_reader(root, binary, tmp_path):
    """Runs code from the docs in a stand-in for the checkout, on a free port, and gives what it printed."""
    (tmp_path / "examples").symlink_to(root / "examples")
    (tmp_path / "build").symlink_to(binary.parent)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]

    def run(language, text, **variables):
        script = text.replace("orders.csv --invitation", "orders.csv --server 127.0.0.1:7461 --invitation")
        script = script.replace(":7461", f":{port}")
        command = {"sh": ["bash", "-ec", STOP_JOBS + script], "python": [sys.executable, "-c", script]}[language]
        env = {**os.environ, **variables}
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def test_every_command_of_the_readme_runs(readme_blocks, run_as_reader, tmp_path):
    """test_install.py runs the one that installs the wheel, and tests/web those for the page."""
    printed = [
        run_as_reader(language, text)
        for language, text in readme_blocks
        if not any(line.startswith(("./run ", "pip install ")) for line in text.splitlines())
    ]
    assert printed and all(printed)
    assert (tmp_path / "report.html").is_file()


def test_every_command_of_the_tutorial_runs_and_prints_what_it_quotes(run_as_reader, root, tmp_path):
    """The commands share one shell, as a reader's do. Each quoted output belongs to the commands just before it."""
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", (root / "docs/tutorial.md").read_text(), re.DOTALL | re.MULTILINE)
    assert {language for language, _ in blocks} == {"sh", "text"}
    script = "exec 2>&1\n" + "".join(f"printf '\\f'\n{text}" for language, text in blocks if language == "sh")
    outputs = iter(run_as_reader("sh", script, HOME=str(tmp_path)).split("\f")[1:])
    for language, text in blocks:
        if language == "sh":
            printed = next(outputs)
        else:
            for passage in text.split("...\n"):
                assert passage in printed
    assert (tmp_path / "blindfit-tutorial/report.html").is_file()


def test_links_between_the_docs_lead_somewhere(root):
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    broken = []
    for page in [*root.glob("*.md"), *root.glob("docs/*.md")]:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []
