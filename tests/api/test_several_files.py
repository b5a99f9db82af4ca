"""One log in a workbook, a ZIP archive and a table reads alike from the command, Python and C++."""

import json
import subprocess
import zipfile

import pandas
import pytest

import blindfit as bf

pytestmark = pytest.mark.filterwarnings("ignore::blindfit.BlindfitWarning")


@pytest.fixture
def thirds(orders_log):
    frame = pandas.read_csv(orders_log, parse_dates=["Timestamp"])
    size = len(frame) // 3
    return frame[:size], frame[size : 2 * size], frame[2 * size :]


def test_every_front_end_gives_the_cases_of_the_whole(blindfit, binary, tmp_path, thirds, orders_log, orders_net):
    files = [tmp_path / name for name in ("a.xlsx", "b.zip", "c.csv")]
    thirds[0].to_excel(files[0], index=False)
    with zipfile.ZipFile(files[1], "w") as archive:
        archive.writestr("b.csv", thirds[1].to_csv(index=False))
    thirds[2].to_csv(files[2], index=False)

    caller = [binary.parent / "tests/api/parity_caller", "defaults", *files, orders_net]
    results = [
        blindfit.json("check", *files, "--model", orders_net, "--engine", "clear"),
        bf.check(files, orders_net, engine="clear"),
        json.loads(json.loads(subprocess.run(caller, capture_output=True, check=True).stdout)["result"]),
    ]
    whole = bf.check(orders_log, orders_net, engine="clear")
    for result in results:
        assert result["cases"] == whole["cases"]
        assert result["evidence"]["log_name"] == "a.xlsx, b.zip, c.csv"
    assert blindfit.json("inspect", *files) == bf.inspect_log(map(str, files))


def test_python_takes_parquet_and_data_frames_among_the_files(tmp_path, thirds, orders_log, orders_net):
    thirds[0].to_parquet(tmp_path / "a.parquet")
    parts = bf.check([tmp_path / "a.parquet", *thirds[1:]], orders_net, engine="clear")
    assert parts["cases"] == bf.check(orders_log, orders_net, engine="clear")["cases"]
