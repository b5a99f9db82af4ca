"""Fixtures that run the real binary: $BLINDFIT, or else build/blindfit."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest
from report_page import browser, show  # noqa: F401

ROOT = Path(__file__).resolve().parents[1]


class Blindfit:
    """Runs the binary in a scratch folder. Arguments may be paths or numbers."""

    def __init__(self, binary, folder):
        self.binary = binary
        self.folder = folder
        self.started = []

    def command(self, *arguments):
        return [str(self.binary), *map(str, arguments)]

    def __call__(self, *arguments, status=0, env=None, **options):
        """Runs to the end, and fails the test on another exit status. Options go to subprocess.run."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 600, **options}
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        done = subprocess.run(self.command(*arguments), check=False, **self._settings(env), **options)
        assert done.returncode == status, done.stderr
        return done

    def json(self, *arguments, **options):
        """The command's output with --format json."""
        return json.loads(self(*arguments, "--format", "json", **options).stdout)

    def refusal(self, *arguments, **options):
        """The message of a command that must exit with 2 and print no result."""
        done = self(*arguments, status=2, **options)
        assert done.stdout == ""
        assert "error: " in done.stderr
        return done.stderr.split("error: ", 1)[1]

    def start(self, *arguments, env=None, **options):
        """Starts a process, which is killed after the test if it still runs. Options go to subprocess.Popen."""
        options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        self.started.append(subprocess.Popen(self.command(*arguments), **self._settings(env), **options))
        return self.started[-1]

    def _settings(self, env):
        inherited = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
        return {"cwd": self.folder, "encoding": "utf-8", "env": {**inherited, "TERM": "xterm", **(env or {})}}


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow") and "BLINDFIT_SLOW_TESTS" not in os.environ:
        pytest.skip("slow: ./run test runs it")
    if item.get_closest_marker("packaging") and "BLINDFIT_PACKAGING_TESTS" not in os.environ:
        pytest.skip("packaging: ./run test --packaging runs it")


@pytest.fixture(scope="session", autouse=True)
def surroundings(tmp_path_factory):
    """Child processes find the Python package, and nothing is read from or left in the user's home."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(ROOT / "build" / "python"))
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        patch.delenv("BLINDFIT_TOKEN", raising=False)
        yield


@pytest.fixture(scope="session")
def binary():
    path = Path(os.environ.get("BLINDFIT", ROOT / "build" / "blindfit")).resolve()
    assert path.is_file(), f"{path} is missing: build it, or set BLINDFIT"
    return path


@pytest.fixture
def blindfit(binary, tmp_path):
    runner = Blindfit(binary, tmp_path)
    yield runner
    for process in runner.started:
        with process:
            process.kill()


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return ROOT


@pytest.fixture(scope="session")
def orders_log():
    return ROOT / "examples" / "orders.csv"


@pytest.fixture(scope="session")
def orders_net():
    return ROOT / "examples" / "orders.pnml"


@pytest.fixture(scope="session")
def shared_data():
    """../shared/data, the public logs and nets that are kept beside the checkout."""
    path = ROOT.parent / "shared" / "data"
    if not path.is_dir():
        pytest.skip("../shared/data is absent")
    return path


@pytest.fixture(scope="session")
def readme_blocks():
    """The README's code, as (language, text)."""
    return re.findall(r"^```(\w*)\n(.*?)^```", (ROOT / "README.md").read_text(), re.DOTALL | re.MULTILINE)
