import concurrent.futures
import datetime
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings

import pandas
import pytest

import blindfit as bf

pytestmark = pytest.mark.filterwarnings("ignore::blindfit.BlindfitWarning")


@pytest.fixture
def frame(orders_log):
    return pandas.read_csv(orders_log, parse_dates=["Timestamp"])


def test_an_encrypted_check_gives_the_commands_result(blindfit, orders_log, orders_net):
    result = bf.check(orders_log, model=orders_net)
    expected = blindfit.json("check", orders_log, "--model", orders_net, "--engine", "clear")
    assert result["stats"]["bytes_sent"] > 0
    assert result["cases"] == expected["cases"]
    assert result.log_fitness == result["log_fitness"] == expected["log_fitness"]
    assert result.average_trace_fitness == expected["average_trace_fitness"]
    assert result["perc_fit_traces"] == result.percentage_of_fitting_traces == expected["percentage_of_fitting_traces"]
    assert result.cases["missing_tokens"].tolist() == [case["missing_tokens"] for case in expected["cases"]]


@pytest.mark.parametrize("zone", [None, "Asia/Tokyo"])
def test_a_shuffled_data_frame_gives_the_files_cases(frame, orders_log, orders_net, zone):
    frame["Timestamp"] = frame["Timestamp"].dt.tz_localize(zone)
    frame["Activity"] = frame["Activity"].astype("category")
    ours, theirs = (
        bf.check(log, orders_net, engine="clear", keep_columns=["Region"]).cases.set_index("case_id").sort_index()
        for log in (frame.sample(frac=1, random_state=1), orders_log)
    )
    assert "Region" in ours
    assert ours.drop(columns="variant").equals(theirs.drop(columns="variant"))


def test_options_reach_the_library_and_the_evidence(frame, orders_net):
    renamed = frame.rename(columns={"Case ID": "x"}).replace("Pack goods", "pack")
    start = datetime.date(2025, 3, 10)
    result = bf.check(
        renamed, orders_net, engine="clear", case_column="x", activity_map={"pack": "Pack goods"}, from_time=start
    )
    assert len(result.cases) == (frame.groupby("Case ID")["Timestamp"].min().dt.date >= start).sum()
    assert "pack" not in result["activities"]
    assert result["evidence"]["options"]["from"] == "2025-03-10"


@pytest.mark.parametrize(
    "times",
    [
        {"created": pandas.to_datetime(["2024-01-02", "2024-01-01"])},
        {"date": ["2024-01-01", "2024-01-01"], "time": ["11:00", "10:00"]},
    ],
)
def test_a_data_frames_times_are_found_as_in_its_csv_and_in_its_index(orders_net, times):
    frame = pandas.DataFrame({"case": [1, 1], "activity": ["Check credit", "Receive order"], **times})
    for form in (frame, frame.set_index(list(times))):
        assert bf.check(form, orders_net, engine="clear")["variants"][0]["trace"] == ["Receive order", "Check credit"]
    with pytest.raises(bf.InputError, match="encoding is for files"):
        bf.check(frame, orders_net, encoding="latin-1")


def test_lists_of_names_are_a_log_and_unknown_ones_draw_a_warning(orders_net):
    with pytest.warns(bf.BlindfitWarning, match="'<b> & co'"):
        result = bf.check([["Receive order", "<b> & co"], []], orders_net, engine="clear")
    assert result.cases["unknown_events"].tolist() == [1, 0]


def test_withheld_figures_are_absent(orders_log, orders_net):
    result = bf.check(orders_log, orders_net, engine="clear", disclose="verdict")
    assert result.log_fitness is None
    assert result.cases["missing_tokens"].isna().all()
    assert result.cases["trace_is_fit"].any()


def test_a_result_is_saved_loaded_and_pickled(orders_log, orders_net, tmp_path):
    result = bf.check(orders_log, orders_net, engine="clear")
    for ending in ("json", "csv", "html"):
        result.save(tmp_path / f"result.{ending}")
    assert bf.Result.load(tmp_path / "result.json") == result == pickle.loads(pickle.dumps(result))
    assert pandas.read_csv(tmp_path / "result.csv")["case_id"].tolist() == result.cases["case_id"].tolist()
    assert "SO-1002" in (tmp_path / "result.html").read_text()
    assert "fitness" in str(result)
    result.save(tmp_path / "result.json", without_net=True)
    assert result["net"] and bf.Result.load(tmp_path / "result.json")["net"] is None
    assert result["evidence"]["model_fingerprint"] not in (tmp_path / "result.json").read_text()
    with pytest.raises(bf.InputError, match="use .json"):
        result.save(tmp_path / "result.xlsx")


def test_a_missing_file_is_named(orders_net):
    with pytest.raises(bf.FileError, match="absent.csv"):
        bf.check("absent.csv", orders_net)


def test_a_faulty_data_frame_is_refused(frame, orders_net):
    with pytest.raises(ValueError, match="data frame.*'Region'"):
        bf.check(frame.drop(columns="Activity"), orders_net)
    frame.loc[3, "Activity"] = None
    with pytest.raises(ValueError, match="data frame:5"):
        bf.check(frame, orders_net)


@pytest.mark.parametrize(
    ("options", "error", "text"),
    [
        ({"server": "127.0.0.1:1"}, bf.InputError, "model= and server= do not go together"),
        ({"ca": "ca.pem"}, bf.InputError, "ca= needs server="),
        ({"engine": "fast"}, bf.InputError, "choose one of"),
        ({"lanes": 3}, bf.InputError, "power of two"),
        ({"token_caps": 3}, TypeError, "no argument 'token_caps'"),
        ({"jobs": "many"}, TypeError, "jobs cannot be 'many'"),
        ({"jobs": -1}, bf.InputError, "jobs is -1"),
        ({"executor": 4}, TypeError, "Dask client"),
    ],
)
def test_wrong_options_are_named(orders_log, orders_net, options, error, text):
    with pytest.raises(error, match=text):
        bf.check(orders_log, orders_net, **options)


def test_progress_is_shown_on_request(orders_log, orders_net, capsys):
    shares = []
    bf.check(orders_log, orders_net, engine="clear", progress=shares.append)
    assert shares[-1] == pytest.approx(1)
    assert capsys.readouterr().err == ""
    bf.check(orders_log, orders_net, engine="clear", progress=True)
    assert "100%" in capsys.readouterr().err


def test_other_threads_run_during_a_check_and_ctrl_c_stops_it(orders_log, orders_net):
    shares = []
    interrupter = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))

    def hear(share):
        if not shares:
            interrupter.start()
        shares.append(share)

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts with it ignored.
    try:
        with pytest.raises(KeyboardInterrupt):
            bf.check(orders_log, orders_net, pad_steps=2000, progress=hear)
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert shares[-1] < 0.5


def test_a_server_started_from_python_serves_until_it_is_stopped(orders_log, orders_net):
    with bf.serve(orders_net, name="orders", disclose="events") as server:
        result = bf.check(orders_log, server=server.address)
        with pytest.raises(bf.RefusedError, match="fingerprint"):
            bf.check(orders_log, server=server.address, expect_model="sha256:00")
        with pytest.raises(bf.InputError, match="would show the server the log"):
            bf.check(orders_log, server=server.address, engine="clear")
    assert result["cases"] == bf.check(orders_log, orders_net, engine="clear", disclose="events")["cases"]
    assert (result["net"], result["evidence"]["model_name"]) == (None, "orders")
    with pytest.raises(bf.UnavailableError):
        bf.check(orders_log, server=server.address, retries=0)


def test_tls_and_tokens_work_from_python(blindfit, orders_log, orders_net, tmp_path):
    blindfit("init", "trial", "--model", orders_net)
    trial = tmp_path / "trial"
    with bf.serve(config=trial / "server.json", listen="127.0.0.1:0") as server:
        with pytest.raises(bf.RefusedError, match="token"):
            bf.check(orders_log, server=server.address, ca=trial / "ca.pem")
        result = bf.check(orders_log, server=server.address, ca=trial / "ca.pem", token_file=trial / "trial.token")
    assert result["cases"] == bf.check(orders_log, orders_net, engine="clear")["cases"]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("pool", [concurrent.futures.ThreadPoolExecutor, concurrent.futures.ProcessPoolExecutor])
def test_batches_run_on_an_executor(orders_log, orders_net, pool):
    expected = bf.check(orders_log, orders_net, engine="clear")["cases"]
    with bf.serve(orders_net) as server, pool(2) as executor:
        assert bf.check(orders_log, server=server.address, lanes=8, executor=executor)["cases"] == expected
        assert bf.check(orders_log, orders_net, engine="clear", lanes=8, executor=executor)["cases"] == expected
        aligned = {"method": "alignments", "disclose": "events", "lanes": 8}
        spread = bf.check(orders_log, orders_net, **aligned, executor=executor)
        assert spread["variants"] == bf.check(orders_log, orders_net, **aligned, engine="clear")["variants"]


def test_the_module_is_the_command_and_imports_neither_pandas_nor_pm4py(blindfit):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "blindfit", "--version"], capture_output=True, text=True, check=True
    )
    assert done.stdout == blindfit("--version").stdout == f"blindfit {bf.__version__}\n"
    assert "blindfit._check" in done.stderr
    assert "pandas" not in done.stderr and "pm4py" not in done.stderr


def test_a_chosen_lifecycle_is_not_overridden_by_the_nets_labels(tmp_path):
    net = tmp_path / "net.ptml"
    net.write_text(
        '<ptml><processTree root="s"><sequence id="s"/><manualTask id="1" name="a+start"/>'
        '<manualTask id="2" name="a+complete"/><parentsNode id="x" sourceId="s" targetId="1"/>'
        '<parentsNode id="y" sourceId="s" targetId="2"/></processTree></ptml>'
    )
    log = [[{"concept:name": "a", "lifecycle:transition": word} for word in ("start", "complete")]]
    assert bf.check(log, net, engine="clear").log_fitness == 1
    with pytest.raises(bf.InputError, match="no label in common"):
        bf.check(log, net, engine="clear", lifecycle="complete")


def test_a_warning_on_privacy_can_stop_a_check_before_it_runs(orders_log, orders_net):
    shares = []
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(bf.BlindfitWarning, match="markings"):
            bf.check(orders_log, orders_net, disclose="markings", progress=shares.append)
        with pytest.raises(bf.BlindfitWarning, match="markings"):
            bf.serve(orders_net, disclose="markings")
    assert shares == []


def test_a_check_that_was_stopped_resumes_from_its_checkpoints(orders_log, orders_net, tmp_path):
    def stop_half_way(share):
        if share > 0.5:
            raise KeyboardInterrupt

    with bf.serve(orders_net) as server, concurrent.futures.ThreadPoolExecutor(1) as executor:
        options = {"server": server.address, "lanes": 4, "checkpoint": tmp_path / "kept"}
        with pytest.raises(KeyboardInterrupt):
            bf.check(orders_log, **options, executor=executor, progress=stop_half_way)
        assert bf.check(orders_log, **options, dry_run=True)["offer"]["lanes_needed"] == 4
        result = bf.check(orders_log, **options)
    assert result["cases"] == bf.check(orders_log, orders_net, engine="clear")["cases"]
    result.save(tmp_path / "result.json")
    assert list((tmp_path / "kept").iterdir()) == []


def test_notebooks_show_users_text_as_text(orders_net):
    log = [["Receive order", "<script>"]]
    for shown in (bf.check(log, orders_net, engine="clear"), bf.check(log, orders_net, dry_run=True)):
        assert "&lt;script&gt;" in shown._repr_html_() and "<script>" not in shown._repr_html_()


def test_a_parquet_path_is_a_log(frame, orders_log, orders_net, tmp_path):
    frame.to_parquet(tmp_path / "log")
    ours, theirs = (bf.check(log, orders_net, engine="clear")["cases"] for log in (tmp_path / "log", orders_log))
    assert ours == theirs
    (tmp_path / "cut").write_bytes((tmp_path / "log").read_bytes()[:500])
    with pytest.raises(bf.InputError, match="cut: the Parquet data cannot be read"):
        bf.check(tmp_path / "cut", orders_net)


@pytest.mark.parametrize("kind", ["int64", "Int64", "float64", "category", "object", "str"])
def test_a_frame_is_filtered_to_its_unfit_cases_whatever_the_type_of_its_ids(frame, orders_net, kind, tmp_path):
    failed = set(bf.check(frame, orders_net, engine="clear").cases.query("not trace_is_fit")["case_id"])
    expected = frame.index[frame["Case ID"].isin(failed)].tolist()
    frame["Case ID"] = frame["Case ID"].str.replace("SO-", "00")
    frame.to_csv(tmp_path / "padded.csv", index=False)
    frame["Case ID"] = frame["Case ID"].astype(int).astype(kind)
    for log in [frame] if kind == "str" else [frame, tmp_path / "padded.csv"]:
        result = bf.check(log, orders_net, engine="clear")
        assert result.unfit(frame).index.tolist() == expected != []
    assert len(result.unfit(frame.set_index("Case ID"))) == len(expected)
    with pytest.raises(bf.InputError, match="no id in the column 'Region'"):
        result.unfit(frame, "Region")


def test_ids_are_matched_as_the_check_read_them_and_never_by_a_guess(orders_net, tmp_path):
    fit = ["Receive order", "Check credit", "Reject order"]
    for ids in (["a\u00a0", "a"], [b"1", b"2"]):
        frame = pandas.DataFrame({" case ": [ids[0]] + [ids[1]] * 3, "activity": [fit[0], *fit]})
        assert bf.check(frame, orders_net, engine="clear").unfit(frame).index.tolist() == [0]
    (tmp_path / "log.csv").write_text("case,activity\n08,Receive order\n" + "".join(f"8,{name}\n" for name in fit))
    with pytest.raises(bf.InputError, match="several case ids"):
        bf.check(tmp_path / "log.csv", orders_net, engine="clear").unfit(pandas.read_csv(tmp_path / "log.csv"))


def test_a_list_of_names_is_taken_as_it_is(orders_log, orders_net):
    with pytest.warns(bf.BlindfitWarning, match="names 'Not here, sir'"):
        bf.check(orders_log, orders_net, engine="clear", end_activities=["Not here, sir"])
    with pytest.raises(bf.InputError, match="engines is empty"):
        bf.serve(orders_net, engines=[])


def test_one_local_check_has_one_order_of_places(orders_log, orders_net):
    variants = bf.check(orders_log, orders_net, engine="clear", disclose="markings", lanes=1)["variants"]
    assert len({tuple(variant["markings"][0]) for variant in variants}) == 1 < len(variants)


def test_warnings_in_mid_run_outlast_a_failure(orders_log, orders_net, tmp_path):
    def stop(share):
        if share > 0:
            raise KeyboardInterrupt

    (tmp_path / "file").touch()
    with bf.serve(orders_net) as server, concurrent.futures.ThreadPoolExecutor(1) as executor:
        options = {"server": server.address, "checkpoint": tmp_path / "file", "executor": executor}
        with pytest.warns(bf.BlindfitWarning, match="not kept"), pytest.raises(KeyboardInterrupt):
            bf.check(orders_log, **options, progress=stop)
