"""Each way of installing ends in an encrypted check, outside the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest


@pytest.fixture
def run(root, tmp_path):
    for name in ("orders.csv", "orders.pnml"):
        shutil.copy(root / "examples" / name, tmp_path)
    # pip's builds share the Rust crates that are compiled already.
    cache = dict(line.split("=", 1) for line in (root / "build/CMakeCache.txt").read_text().splitlines() if "=" in line)
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    env["SKBUILD_CMAKE_DEFINE"] = f"BLINDFIT_CARGO_DIR={cache['BLINDFIT_CARGO_DIR:PATH']}"

    def run(*command, cwd=tmp_path):
        done = subprocess.run(list(map(str, command)), cwd=cwd, env=env, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
        return done.stdout

    return run


@pytest.fixture
def expected(blindfit, orders_log, orders_net):
    return blindfit.json("check", orders_log, "--model", orders_net, "--engine", "clear")


def assert_checks(run, command, expected):
    result = json.loads(run(command, "check", "orders.csv", "--model", "orders.pnml", "--format", "json"))
    assert result["stats"]["bytes_sent"] > 0
    assert result["cases"] == expected["cases"]


@pytest.mark.slow
def test_a_cmake_project_links_the_installed_library(run, root, tmp_path, expected):
    run("cmake", "--install", root / "build", "--prefix", "prefix")
    assert_checks(run, "prefix/bin/blindfit", expected)
    shutil.copytree(root / "examples" / "cpp", tmp_path / "project")
    run("cmake", "-S", "project", "-B", "built", f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}")
    run("cmake", "--build", "built")
    deviating = sum(not case["trace_is_fit"] for case in expected["cases"])
    assert run("built/check_orders", "orders.csv", "orders.pnml") == (
        f"log fitness {expected['log_fitness']:g}; {deviating} cases deviate\n"
    )


@pytest.mark.packaging
@pytest.mark.parametrize("source", ["checkout", "git"])
def test_pip_installs_the_module_and_the_command(run, root, tmp_path, expected, readme_blocks, source):
    if source == "git" and not (root / ".git").exists():
        pytest.skip("this is not a git checkout")
    run(sys.executable, "-m", "venv", "venv")
    (command,) = (text.split() for _, text in readme_blocks if text.startswith("pip install "))
    run(
        tmp_path / "venv/bin/pip",
        *(command[1:] if source == "checkout" else ["install", f"git+file://{root}"]),
        cwd=root,
    )
    assert_checks(run, "venv/bin/blindfit", expected)
    script = "import blindfit; r = blindfit.check('orders.csv', 'orders.pnml'); print(len(r.cases), r.log_fitness)"
    assert run("venv/bin/python", "-c", script) == f"{len(expected['cases'])} {expected['log_fitness']}\n"
    assert list(tmp_path.glob("venv/lib/*/site-packages/blindfit/py.typed"))
    assert "pm4py" not in run("venv/bin/pip", "list")


# What the manylinux policy lets a wheel expect of a machine, and what Python itself needs.
ON_EVERY_LINUX = ("ld-linux", "libc.", "libm.", "libgcc_s.", "libstdc++.", "libatomic.", "libz.", "libexpat.")


@pytest.mark.packaging
def test_the_portable_wheel_checks_with_the_builds_libraries_hidden(run, root, tmp_path, expected):
    run(root / "run", "wheel", "wheels")
    (wheel,) = tmp_path.glob("wheels/blindfit-*manylinux*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert any("licenses/libraries/libgrpc" in name for name in archive.namelist())
    run("build/venv-wheel/bin/python", "-m", "venv", tmp_path / "venv", cwd=root)
    run("venv/bin/pip", "install", "--no-index", "--no-deps", wheel)

    # Each library that the build links is shadowed by a file that cannot be loaded, and no program is on the PATH.
    (tmp_path / "hidden").mkdir()
    linked = re.findall(r"(\S+) => (\S+)", run("ldd", root / "build/blindfit"))
    hidden = {name: Path(path).resolve() for name, path in linked if not name.startswith(ON_EVERY_LINUX)}
    assert any("grpc" in name for name in hidden)
    for name in hidden:
        (tmp_path / "hidden" / name).write_text("This is no library. " * 10)
    bare = ["env", "-i", f"LD_LIBRARY_PATH={tmp_path / 'hidden'}", f"HOME={tmp_path}", "PATH=/nowhere"]
    assert subprocess.run([*bare, root / "build/blindfit", "--version"], capture_output=True).returncode == 127
    script = (
        "import blindfit, json; server = blindfit.serve('orders.pnml'); "
        "print(json.dumps([dict(blindfit.check('orders.csv', server=server.address)), open('/proc/self/maps').read()]))"
    )
    result, maps = json.loads(run(*bare, "venv/bin/python", "-c", script))
    assert result["cases"] == expected["cases"] and result["stats"]["bytes_sent"] > 0
    assert "blindfit.libs/libgrpc" in maps and not any(str(path) in maps for path in hidden.values())


@pytest.mark.packaging
@pytest.mark.skipif(not shutil.which("dpkg"), reason="needs dpkg")
def test_the_deb_holds_the_command_and_its_service(run, root, tmp_path, expected):
    """With BLINDFIT_TEST_INSTALLS_DEB, root installs the package for real and removes it again."""
    run("cpack", "--config", root / "build" / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("blindfit_*.deb")
    assert "libgrpc" in run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, "unpacked")
    assert "blindfit serve" in (tmp_path / "unpacked/usr/lib/systemd/system/blindfit.service").read_text()
    assert_checks(run, "unpacked/usr/bin/blindfit", expected)
    if "BLINDFIT_TEST_INSTALLS_DEB" in os.environ and os.geteuid() == 0 and not shutil.which("blindfit"):
        run("dpkg", "--install", package)
        try:
            assert_checks(run, "/usr/bin/blindfit", expected)
            assert run("stat", "--format", "%U %a", "/var/lib/blindfit") == "blindfit 700\n"
        finally:
            run("dpkg", "--purge", "blindfit")
