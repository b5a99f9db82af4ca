"""Files as other tools write them, from ../shared/data/dialects. All describe one small process."""

import itertools

import pytest

R, C, D = "register", "check résumé", "decide"
BASE = [([R, C, D], (4, 4, 0, 0), True), ([R, D], (4, 4, 0, 0), True), ([C, D], (3, 3, 1, 1), False)]


@pytest.fixture
def folder(shared_data):
    return shared_data / "dialects"


@pytest.fixture
def command(folder):
    """The arguments that check a file against its partner, base.xes or base.pnml."""

    def arguments(name, *options):
        is_model = name.endswith((".pnml", ".bpmn", ".ptml"))
        log, model = ("base.xes", name) if is_model else (name, "base.pnml")
        return ["check", folder / log, "--model", folder / model, "--engine", "clear", *options]

    return arguments


def outcomes(result):
    return [
        (
            result["variants"][case["variant"]]["trace"],
            tuple(case[f"{kind}_tokens"] for kind in ("produced", "consumed", "missing", "remaining")),
            case["trace_is_fit"],
        )
        for case in result["cases"]
    ]


def column(result, name):
    return [case[name] for case in result["cases"]]


def notes(result):
    return "\n".join(f"{note['level']}: {note['text']}" for note in result["notes"])


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("base.pnml", []),
        ("prom-nopage-suffix.pnml", ["dropped the suffix '+complete'"]),
        ("yasper-no-markings.pnml", ["inferred one token in 'start'", "inferred one token in 'end'"]),
        ("iso-pages-references.pnml", []),
        ("lifecycle-nested.xes", ["dropped 5 of 12 events"]),
        ("disco-export.csv", ["time 'Complete Timestamp'", "warning: the ids of 2 cases (first '007')"]),
        ("celonis-sorting.csv", ["sorting '_SORTING'"]),
        ("excel-1252.csv", ["Windows-1252"]),
        ("bupar-lifecycle.tsv", ["dropped 3 of 10 events"]),
    ],
)
def test_base_result(blindfit, command, name, said):
    result = blindfit.json(*command(name))
    assert outcomes(result) == BASE
    assert result["log_fitness"] == pytest.approx(10 / 11)
    assert column(result, "trace_fitness") == pytest.approx([1, 1, 2 / 3])
    assert column(result, "case_id") == (["NA", "007", "7"] if name == "disco-export.csv" else ["c1", "c2", "c3"])
    assert [part for part in said if part not in notes(result)] == []
    assert notes(result).count("warning") == sum(part.startswith("warning") for part in said)


@pytest.mark.parametrize(
    ("name", "silent"),
    [
        ("base.pnml", 1),
        ("prom-nopage-suffix.pnml", 1),
        ("woped-xor-split.pnml", 0),
        ("yasper-no-markings.pnml", 1),
        ("iso-pages-references.pnml", 1),
    ],
)
def test_base_net(blindfit, folder, name, silent):
    net = blindfit.json("inspect", folder / name)
    assert (net["places"], net["transitions"], net["silent_transitions"], net["arcs"]) == (4, 4, silent, 8)
    assert (net["initial_marking"], net["final_marking"]) == ({"start": 1}, {"end": 1})


@pytest.mark.parametrize(
    ("name", "options", "causes"),
    [
        ("prom-nopage-suffix.pnml", ["--literal-labels"], ["no label in common"]),
        ("tapaal-inhibitor.pnml", [], ["'blocker'", "inhibitor"]),
        ("web-page.xes", [], ["HTML page"]),
        ("cut-short.xes.gz", [], ["gzip data ends early"]),
        ("ambiguous-dates.csv", [], ["day/month order of 'timestamp' is ambiguous"]),
    ],
)
def test_refusal(blindfit, command, name, options, causes):
    message = blindfit.refusal(*command(name, *options))
    assert [part for part in [name, *causes] if part not in message] == []


@pytest.mark.parametrize(
    ("name", "runs"),
    [
        ("pool-wrapped-name.bpmn", [(R, D), (R, C, D)]),
        ("inclusive-gateway.bpmn", [(R, D), (R, C, D)]),
        ("loop-with-exit.ptml", [(R, D), (R, C, D), (R, C, C, D)]),
    ],
)
def test_translations_fit_just_their_runs(blindfit, command, folder, tmp_path, name, runs):
    assert column(blindfit.json(*command(name)), "trace_is_fit") == [True, True, False]
    assert blindfit.json("inspect", folder / name)["activities"] == [C, D, R]
    traces = [trace for length in range(1, 5) for trace in itertools.product([R, C, D], repeat=length)]
    rows = "".join(f"{case},{activity}\n" for case, trace in enumerate(traces) for activity in trace)
    (tmp_path / "all.csv").write_text("case,activity\n" + rows, encoding="utf-8")
    result = blindfit.json("check", "all.csv", "--model", folder / name, "--engine", "clear")
    assert list(itertools.compress(traces, column(result, "trace_is_fit"))) == runs


def test_duplicate_label_fits_both_runs(blindfit, command):
    result = blindfit.json(*command("woped-xor-split.pnml"))
    assert column(result, "trace_is_fit") == [True, True, False]
    assert "inferred one token in 'end'" in notes(result)


def test_weights_and_a_label_that_looks_silent(blindfit, command):
    result = blindfit.json(*command("pipe-weights.pnml"))
    assert [counters for _, counters, _ in outcomes(result)] == [(5, 5, 0, 0), (3, 4, 2, 1), (4, 4, 1, 1)]
    assert "'INVISIBLE skip' looks silent" in notes(result)
    assert outcomes(blindfit.json(*command("pipe-weights.pnml", "--silent", "INVISIBLE skip")))[1][1] == (5, 5, 0, 0)


def test_odd_traces(blindfit, command):
    result = blindfit.json(*command("odd-traces.xes"))
    unknown = ([R, D, "print & file"], (4, 4, 0, 0), False)
    assert outcomes(result) == [BASE[0], BASE[1], ([], (1, 1, 1, 1), False), unknown, BASE[1]]
    assert column(result, "unknown_events") == [0, 0, 0, 1, 0]


def test_ambiguous_dates_follow_the_user(blindfit, command):
    assert outcomes(blindfit.json(*command("ambiguous-dates.csv", "--timestamp-format", "day-first"))) == BASE
    result = blindfit.json(*command("ambiguous-dates.csv", "--timestamp-format", "month-first"))
    assert outcomes(result)[0][0] == [D, C, R]
