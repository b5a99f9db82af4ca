"""The command, Python and C++ take the same options and say the same things."""

import inspect
import json
import re
import subprocess
import warnings

import pytest

import blindfit as bf
from blindfit import _core
from blindfit._settings import CheckSettings, ModelSettings

TABLE = _core.option_table()
CHECK_GROUPS = ("log", "run", "connection", "model", "compile")
SERVE_GROUPS = ("server", "offer", "model", "compile")

# As set_up in parity_caller.cpp.
SCENARIOS = {
    "defaults": {},
    "server": {},
    "scope": {
        "case_column": "Case ID",
        "ignore_activities": ["Send invoice", "Absent"],
        "from_time": "2025-03-05",
        "keep_columns": ["Region"],
        "engine": "clear",
        "lanes": 4,
        "end_activities": ["Receive payment", "Nothing"],
        "jobs": 2,
        "silent": ["Check credit"],
        "disclose": "events",
        "token_cap": 2,
    },
    "markings": {"lanes": 16, "disclose": "markings"},
    "alignments": {"method": "alignments", "disclose": "events", "end_activities": ["Ship order"]},
    "paper": {"engine": "clear", "pad_steps": 20, "ongoing": True, "counting": "paper"},
}


def spellings(column, groups):
    return {row[column] for row in TABLE if row["group"] in groups}


def only(options, *groups):
    return {name: value for name, value in options.items() if name in spellings("keyword", groups)}


def as_flags(options):
    flags = {row["keyword"]: row["flag"] for row in TABLE}
    for name, values in options.items():
        for value in values if isinstance(values, list) else [values]:
            yield from [flags[name]] if value is True else [flags[name], value]


def respelt(text, column):
    """The command's text, with its flags as another front end spells them."""
    for row in sorted(TABLE, key=lambda row: -len(row["flag"])):
        assigned = {"keyword": rf'{row[column]}="\1"', "member": rf"{row[column]} = \1"}[column]
        text = re.sub(row["flag"] + " (markings|events|counters)", assigned, text)
        text = text.replace(row["flag"], row[column] + ("=" if column == "keyword" else ""))
    return text


def steady(result):
    """Without times, and with each marking sorted, since places come in a fresh order."""
    result = json.loads(json.dumps(dict(result)))
    del result["stats"]["seconds"], result["evidence"]["time"]
    result.pop("perc_fit_traces", None)
    for variant in result["variants"]:
        variant["markings"] = [sorted(marking) for marking in variant["markings"] or []]
    return result


@pytest.fixture
def from_cpp(binary):
    def call(*arguments):
        command = [binary.parent / "tests/api/parity_caller", *arguments]
        return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)

    return call


def test_every_front_end_has_exactly_the_options_of_the_table(blindfit, root):
    def flags(command):
        return set(re.findall(r"^  (?:-\w, )?\s*(--[\w-]+)", blindfit(command, "--help-all").stdout, re.MULTILINE))

    def keywords(function, typed):
        return {*inspect.signature(function).parameters, *typed.__annotations__}

    # What is left over is the inputs, and how a front end shows or spreads its work.
    everywhere = {"--model", "--quiet", "--help", "--help-all"}
    output = {"--dry-run", "--format", "--output", "--report", "--fail-under", "--explain", "--without-net"}
    output |= {"--deviations", "--summary", "--min-fitting", "--write-map"}
    assert flags("check") == spellings("flag", CHECK_GROUPS) | everywhere | output
    assert flags("serve") == spellings("flag", SERVE_GROUPS) | everywhere
    own = {"log", "model", "executor", "progress", "dry_run", "options"}
    assert keywords(bf.check, CheckSettings) == spellings("keyword", CHECK_GROUPS) | own
    assert keywords(bf.serve, ModelSettings) == spellings("keyword", SERVE_GROUPS) | {"model", "quiet", "options"}

    headers = re.sub(r"//.*", "", "".join(path.read_text() for path in (root / "include/blindfit").iterdir()))
    members = {
        f"{name}::{member}"
        for name, body in re.findall(
            r"^struct (\w*Options|Net|Connection) \{(.*?)^\};", headers, re.DOTALL | re.MULTILINE
        )
        for member in re.findall(r"(\w+)(?:\{.*\}| = .*)?;", body)
    }
    assert members == spellings("member", CHECK_GROUPS + SERVE_GROUPS) | {
        *("Options::reading", "Options::check", "Options::progress", "Options::warn", "Net::file", "Net::reading"),
        *("LogOptions::stop", "LogOptions::match_lifecycle_labels", "CheckOptions::recorded_options"),
        *("ServeOptions::net", "ServeOptions::quiet"),
    }


@pytest.mark.filterwarnings("ignore::blindfit.BlindfitWarning")
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_the_same_options_give_the_same_result_warnings_and_preview(
    blindfit, from_cpp, orders_log, orders_net, scenario
):
    options = SCENARIOS[scenario]
    with bf.serve(orders_net, disclose="markings") as server:
        key, source = ("server", server.address) if scenario == "server" else ("model", orders_net)
        command = ["check", orders_log, f"--{key}", source, *as_flags(options)]
        done = blindfit(*command, "--format", "json")
        preview = blindfit.json(*command, "--dry-run")
        cpp = from_cpp(scenario, orders_log, source)
        python_preview = bf.check(orders_log, **{key: source}, **options, dry_run=True)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            python = bf.check(orders_log, **{key: source}, **options)

    assert steady(json.loads(done.stdout)) == steady(python) == steady(json.loads(cpp["result"]))
    measured = {"line": None}
    assert {**preview, **measured} == {**python_preview, **measured} == {**json.loads(cpp["preview"]), **measured}
    assert "The model owner will learn" in str(python_preview) and "--" not in str(python_preview) + cpp["preview_text"]

    warned = re.findall(r"^warning: (.*)", done.stderr, re.MULTILINE)
    assert len(warned) >= {"scope": 2, "markings": 1, "server": 1}.get(scenario, 0)
    assert cpp["warnings"] == [respelt(text, "member") for text in warned]
    *from_python, unknown = [str(each.message) for each in caught]
    assert from_python == [respelt(text, "keyword") for text in warned]
    assert unknown.startswith("the model lacks") and "Activities that the model lacks" in done.stderr

    assert cpp["moves"] == [python["variants"][case["variant"]].get("alignment") for case in python["cases"]]
    rows = python.deviations[["case_id", "position", "activity", "kind", "detail"]]
    assert cpp["deviations"] == rows.fillna({"position": 0, "activity": ""}).values.tolist() != []

    reading = only(options, "log")
    assert (
        blindfit.json("inspect", orders_log, *as_flags(reading))
        == bf.inspect_log(orders_log, **reading)
        == json.loads(cpp["log"])
    )
    if key == "model":
        terms = only(options, "model", "compile")
        assert (
            blindfit.json("inspect", source, *as_flags(terms))
            == bf.inspect_model(source, **terms)
            == json.loads(cpp["model"])
        )


def test_errors_name_options_as_the_caller_does_and_leave_the_users_text_alone(
    blindfit, from_cpp, orders_log, orders_net
):
    with pytest.raises(bf.InputError) as raised:
        bf.check(orders_log, orders_net, case_column="--case-column")
    message = blindfit.refusal("check", orders_log, "-m", orders_net, "--case-column=--case-column").strip()
    for name, theirs in {
        "case_column=": str(raised.value),
        "LogOptions::case_column": from_cpp("mistake", orders_log, orders_net)["error"],
    }.items():
        assert theirs == re.sub(r"(?<!')--case-column", name, message) != message
        assert "'--case-column'" in theirs


def test_the_library_writes_no_flag_into_a_message(root):
    """A message holds its options, so that each front end can spell them. A whole command in quotes is no option."""
    flags = re.findall(r'"(--[a-z-]+)"', (root / "src/core/option.hpp").read_text())
    assert "--case-column" in flags
    for path in (root / "src").rglob("*.?pp"):
        if "cli" not in path.relative_to(root).parts and path.name != "option.hpp":
            code = re.sub(r"//.*|'blindfit [^']*'", "", path.read_text())
            assert not set(re.findall(r"--[a-z-]+", " ".join(re.findall(r'"[^"\n]*"', code)))) & set(flags), path
