"""Fixtures for the page."""

import os
import shutil
import subprocess

import pytest
from tab import Tab


@pytest.fixture(scope="session")
def page(binary):
    path = binary.with_name("blindfit.html")
    if not path.is_file():
        pytest.skip("the page is not built: ./run web needs micromamba, mamba or conda")
    return path


@pytest.fixture
def tab(page, tmp_path):
    """Its user's home is the test's folder. Afterwards the page must have raised no exception and stored nothing."""
    program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if program is None:
        pytest.skip("chromium is not installed")
    opened = []

    def open_tab(authority=None, width=1280):
        if authority:  # It stands in for the public authorities that a browser comes with.
            if not shutil.which("certutil"):
                pytest.skip("certutil is not installed")
            store = tmp_path / ".pki/nssdb"
            store.mkdir(parents=True)
            for words in (["-N", "--empty-password"], ["-A", "-t", "C,,", "-n", "blindfit", "-i", authority]):
                subprocess.run(["certutil", "-d", f"sql:{store}", *words], check=True)
        opened.append(Tab(program, tmp_path / f"profile-{len(opened)}", {**os.environ, "HOME": str(tmp_path)}))
        opened[-1].load(page, width)
        return opened[-1]

    yield open_tab
    for each in opened:
        stored = each.value("indexedDB.databases().then((all) => all.length + localStorage.length + document.cookie)")
        problems = [problem for problem in each.problems if "WebSocket connection" not in str(problem)]
        each.close()
        assert (stored, problems) == ("0", [])
