"""The paper's counting, matrices and protocol, through the real binary."""

import csv
import json
import re
import shutil
import subprocess
import sys

import pytest
from tfhe_support import PAPER_NET, counters, has_tfhe, require_tfhe, write_log


@pytest.mark.parametrize(
    ("engine", "model"),
    [
        ("clear", "running-example.json"),
        ("clear", "running-example.pnml"),
        ("bfv", "running-example.json"),
        pytest.param("tfhe", "running-example.json", marks=pytest.mark.slow),
    ],
)
def test_the_authors_twelve_traces_give_their_counters(blindfit, shared_data, tmp_path, engine, model):
    if engine == "tfhe":
        require_tfhe(blindfit.binary)
    folder = shared_data / "paper"
    expected = list(csv.DictReader((folder / "expected.csv").read_text().splitlines()))
    for number, row in enumerate(expected):
        shutil.copy(folder / row["trace"], tmp_path / f"{number}.dat")
    result = blindfit.json("check", tmp_path, "--model", folder / model, "--counting", "paper", "--engine", engine)
    names = ("produced", "consumed", "missing", "remaining")
    assert len(expected) == 12
    assert counters(result) == [tuple(int(row[name]) for name in names) for row in expected]
    assert [f"{case['trace_fitness']:.6f}" for case in result["cases"]] == [row["fitness"] for row in expected]


def by_role(incidence, labels, enablements, sequences, presets, activities, final):
    """The matrices without their order: a place is known by its arcs, and a silent transition by its arcs' signs."""
    columns = list(zip(*incidence, strict=True))
    transitions = [label or f"tau{sorted(filter(None, arcs))}" for label, arcs in zip(labels, columns, strict=True)]

    def sparse(names, row):
        return tuple(sorted((name, value) for name, value in zip(names, row, strict=False) if value))

    places = [str(sparse(transitions, row)) for row in incidence]
    assert len(set(places)) == len(places) and len(set(transitions)) == len(transitions)
    rows = zip(enablements, sequences, strict=True)
    return (
        sorted(places),
        sorted((sparse(places + activities, row), sparse(transitions, fired)) for row, fired in rows),
        {activity: sparse(places, row) for activity, row in zip(activities, presets, strict=True)},
        sparse(places, final),
    )


def test_the_matrices_of_the_pnml_equal_the_authors_up_to_order(blindfit, shared_data):
    ours = json.loads(blindfit("inspect", shared_data / "paper" / "running-example.pnml", "--matrices").stdout)
    theirs = json.loads((shared_data / "paper" / "running-example.json").read_text())
    labels = list(theirs["transitons"].values())
    fields = ("incidence", "labels", "enablements", "firing_sequences", "presets", "activities", "final_marking")
    assert by_role(*(ours[field] for field in fields)) == by_role(
        theirs["matrix"],
        labels,
        theirs["enablements"],
        theirs["parikh_vectors"],
        theirs["presets"],
        [label for label in labels if label],
        theirs["fmarking"],
    )
    assert sorted(ours["divisors"]) == sorted(map(sum, theirs["enablements"]))


def test_the_papers_equations_on_the_matrices_give_its_worked_example(blindfit):
    matrices = json.loads(blindfit("inspect", PAPER_NET, "--matrices").stdout)
    assert (matrices["kind"], matrices["version"]) == ("blindfit-matrices", 1)
    assert sorted(matrices["divisors"]) == [2] * 12 + [3]

    def times(matrix, vector):
        return [sum(a * b for a, b in zip(row, vector, strict=True)) for row in matrix]

    marking = [0, 1, 0, 0, 0, 0, 0, 0, 0]
    tmp = times(matrices["enablements"], [*marking, 0, 0, 0, 1, 0, 0, 0, 0])
    selector = [value // divisor for value, divisor in zip(tmp, matrices["divisors"], strict=True)]
    sigma = times(zip(*matrices["firing_sequences"], strict=True), selector)
    assert sum(selector) == 1
    assert sigma == [0, 0, 0, 1, 0, 0, 0, 0, 1, 0]
    moved = [a + b for a, b in zip(marking, times(matrices["incidence"], sigma), strict=True)]
    assert moved == [0, 0, 1, 0, 0, 1, 0, 0, 0]


def test_an_undefined_fitness_is_null_and_points_to_the_standard_counting(blindfit, tmp_path):
    check = ("check", write_log(tmp_path / "log.csv", "e"), "-m", PAPER_NET, "--counting", "paper", "--engine", "clear")
    result = blindfit.json(*check)
    assert counters(result) == [(-1, 2, 2, 2)]
    assert result["cases"][0]["trace_fitness"] is None
    assert re.search(r"--counting\s+standard", blindfit(*check).stdout)


def test_explain_names_the_places_for_someone_who_holds_the_net(blindfit, tmp_path):
    log = write_log(tmp_path / "log.csv", "abeh")
    text = blindfit("check", log, "-m", PAPER_NET, "--counting", "paper", "--engine", "clear", "--explain").stdout
    assert re.findall(r"\[(p.*)\]", text) == ["p1", "p3, p4", "p3, p4, p6", "p3, p4, p8"]


@pytest.mark.parametrize("engine", ["clear", "bfv", pytest.param("tfhe", marks=pytest.mark.slow)])
def test_disclosed_markings_are_unnamed_and_give_the_counters(blindfit, tmp_path, engine):
    if engine == "tfhe":
        require_tfhe(blindfit.binary)
    log = write_log(tmp_path / "log.csv", "abeh")
    options = ("--counting", "paper", "--disclose", "markings", "--engine", engine, "--explain", "--format", "json")
    done = blindfit("check", log, "--model", PAPER_NET, *options)
    result = json.loads(done.stdout)
    markings = [list(map(int, line.split())) for line in re.findall(r"\[([\d ]+)\]", done.stderr)]
    assert [(len(marking), sum(marking)) for marking in markings] == [(9, 1), (9, 2), (9, 3), (9, 3)]
    assert counters(result) == [(3, 5, 2, 2)]
    if engine == "tfhe":
        assert result["stats"]["rounds"] == 1 + 4 + 1  # The key, each event, and the closing step.


def test_tfhe_says_what_each_padding_leaves_the_model_owner(blindfit, tmp_path):
    require_tfhe(blindfit.binary)
    log = write_log(tmp_path / "log.csv", "abeh", "ab", "a")

    def preview(*options):
        return blindfit.json("check", log, "--model", PAPER_NET, "--engine", "tfhe", "--dry-run", *options)

    plain, steps, lanes = preview(), preview("--pad-steps", 8), preview("--pad-steps", 8, "--lanes", 4)
    assert "the length of each" in str(plain["learnt"]) and "variants (3)" in str(plain["learnt"])
    assert "the length of each" not in str(steps["learnt"]) and "variants (3)" in str(steps["learnt"])
    assert "at most 4 variants" in str(lanes["learnt"]) and "variants (3)" not in str(lanes["learnt"])
    assert plain["estimate"]["bytes_sent"] < steps["estimate"]["bytes_sent"] < lanes["estimate"]["bytes_sent"]


def test_a_binary_without_tfhe_says_how_to_get_it(blindfit, tmp_path):
    if has_tfhe(blindfit.binary):
        pytest.skip("this build has the tfhe engine")
    message = blindfit.refusal("check", write_log(tmp_path / "log.csv", "a"), "--model", PAPER_NET, "--engine", "tfhe")
    assert "./run build --tfhe" in message and "patent" in message


def run_evaluation(blindfit, root, folder):
    command = [sys.executable, root / "bench" / "paper.py", "--blindfit", blindfit.binary, folder]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@pytest.mark.slow
def test_the_evaluation_prints_every_version_beside_its_published_time(blindfit, root, tmp_path):
    require_tfhe(blindfit.binary)
    shutil.copy(PAPER_NET, tmp_path / "running-example.pnml")
    (tmp_path / "running_example").mkdir()
    (tmp_path / "running_example" / "short.dat").write_text("a\nb\n")
    done = run_evaluation(blindfit, root, tmp_path)
    assert done.returncode == 0, done.stderr
    assert re.search(r"short.dat +2 +3 +2 +0 +2 +0.667( +[\d.]+ m?s){6}\n", done.stdout)
    assert re.search(r"\nSEC\+ +19.3 to 37.4 s +\d", done.stdout)


def test_the_evaluation_says_where_the_authors_files_are(blindfit, root, tmp_path):
    done = run_evaluation(blindfit, root, tmp_path)
    assert done.returncode == 2
    assert "github.com/lgbanuelos/SToRe" in done.stderr
