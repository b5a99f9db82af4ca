"""describe, keygen, encrypt, evaluate and decrypt, under real encryption."""

import gzip
import hashlib
import json
import shutil
import stat
from xml.etree import ElementTree

import pytest
from conftest import Blindfit
from serving import write_dated_log
from tfhe_support import PAPER_NET, counters, has_tfhe, require_tfhe, write_log


@pytest.fixture(scope="module")
def exchange(binary, tmp_path_factory):
    """A folder after a whole exchange on the running example. The log is gone by the time the reply comes."""
    require_tfhe(binary)
    folder = tmp_path_factory.mktemp("exchange")
    run = Blindfit(binary, folder)
    log = write_log(folder / "log.csv", "abeh", "acdeg", "abeh", ["a", "secret-activity"])
    run("check", log, "--model", PAPER_NET, "--engine", "clear", "--disclose", "events", "-o", "clear.json")
    run("describe", PAPER_NET, "--disclose", "events", "-o", "description")
    run("keygen", "-o", "my.key")
    run("encrypt", log, "--description", "description", "--key", "my.key", "-o", "request")
    log.unlink()
    run("evaluate", "request", "--model", PAPER_NET, "--disclose", "events", "-o", "reply")
    return folder


def encrypt(exchange, log, *options):
    return ("encrypt", log, "--description", exchange / "description", "--key", exchange / "my.key", *options)


def test_the_reply_decrypts_to_the_clear_result(blindfit, exchange):
    result = blindfit.json("decrypt", exchange / "reply", "--key", exchange / "my.key")
    clear = json.loads((exchange / "clear.json").read_text())
    assert result["cases"] == clear["cases"]
    assert result["log_fitness"] == clear["log_fitness"] < 1
    assert result["stats"]["bytes_sent"] == (exchange / "request").stat().st_size
    assert result["stats"]["rounds"] == 1
    blindfit("decrypt", exchange / "reply", "--key", exchange / "my.key", "--fail-under", 0.99, status=1)


def test_an_idle_case_is_closed_while_another_with_its_trace_stays_open(blindfit, exchange, tmp_path):
    log = write_dated_log(tmp_path / "log.csv", {"fresh": ("a", 0), "idle": ("a", 10)})
    blindfit(*encrypt(exchange, log, "--ongoing", "--idle-days", 10, "--ticket", "ticket", "-o", "request"))
    blindfit("evaluate", "request", "--model", PAPER_NET, "--disclose", "events", "-o", "reply")
    cases = blindfit.json("decrypt", "reply", "--key", exchange / "my.key", "--ticket", "ticket")["cases"]
    assert [(case["ongoing"], case["trace_is_fit"]) for case in cases] == [(True, True), (False, False)]


@pytest.mark.slow
def test_a_sample_of_roadtraffic_equals_the_clear_result(blindfit, exchange, shared_data, tmp_path):
    net = shared_data / "real" / "roadtraffic-imf.pnml"
    with gzip.open(shared_data / "real" / "roadtraffic.xes.gz") as file:
        traces = ElementTree.parse(file).findall("{*}trace")
    names = "{*}event/{*}string[@key='concept:name']"
    log = write_log(
        tmp_path / "log.csv", *([name.get("value") for name in each.findall(names)] for each in traces[::80])
    )
    blindfit("describe", net, "-o", "description")
    blindfit("encrypt", log, "--description", "description", "--key", exchange / "my.key", "-o", "request")
    blindfit("evaluate", "request", "--model", net, "-o", "reply")
    result = blindfit.json("decrypt", "reply", "--key", exchange / "my.key")
    assert result["cases"] == blindfit.json("check", log, "--model", net, "--engine", "clear")["cases"]
    assert {missing > 0 for _, _, missing, _ in counters(result)} == {False, True}


def test_files_state_kind_version_key_and_checksum(exchange):
    key_ids = set()
    ticket = next(exchange.glob("my.key.*.ticket"))
    for kind, path in {"key": "my.key", "request": "request", "reply": "reply", "ticket": ticket}.items():
        header, body = (exchange / path).read_bytes().split(b"\n", 1)
        tag, version, key_id, checksum = header.decode().split(" ")
        assert (tag, version) == (f"blindfit-{kind}", "1")
        assert checksum == hashlib.sha256(header[:-64] + body).hexdigest()
        key_ids.add(key_id)
    assert len(key_ids) == 1
    assert stat.S_IMODE((exchange / "my.key").stat().st_mode) == stat.S_IMODE(ticket.stat().st_mode) == 0o600


def test_the_request_holds_neither_the_log_nor_the_secret_key(exchange):
    request = (exchange / "request").read_bytes()
    secret = (exchange / "my.key").read_bytes().split(b"\n", 1)[1][4 : 4 + 2048]
    assert set(secret) == {0, 1}
    for private in (b"secret-activity", b"case-1", b"log.csv", secret[:256]):
        assert private not in request


def test_the_description_names_no_place_and_no_silent_transition(blindfit):
    require_tfhe(blindfit.binary)
    text = blindfit("describe", PAPER_NET).stdout
    assert json.loads(text)["activities"] == list("abcdefgh")
    assert "p3" not in text and "tau" not in text and "paper.pnml" not in text


def test_the_fingerprint_ties_a_request_to_its_net_and_reaches_the_result(blindfit, exchange, tmp_path):
    fingerprint = json.loads((exchange / "description").read_text())["fingerprint"]
    assert fingerprint.startswith("sha256:")
    assert (
        fingerprint in blindfit("decrypt", exchange / "reply", "--key", exchange / "my.key", "--format", "json").stdout
    )

    swapped = PAPER_NET.read_text().replace(">g<", ">x<").replace(">f<", ">g<").replace(">x<", ">f<")
    (tmp_path / "other.pnml").write_text(swapped)
    (tmp_path / "salt").write_text("0123456789abcdef" * 2)
    (tmp_path / "salt").chmod(0o600)
    evaluate = ("evaluate", exchange / "request", "--disclose", "events", "-o", "reply")
    assert "another fingerprint" in blindfit.refusal(*evaluate, "--model", "other.pnml")
    assert "another fingerprint" in blindfit.refusal(*evaluate, "--model", PAPER_NET, "--salt", "salt")
    log = write_log(tmp_path / "log.csv", "a")
    assert fingerprint in blindfit.refusal(*encrypt(exchange, log, "--expect-model", "sha256:0", "-o", "request"))


def test_a_description_can_be_padded_to_a_shape(blindfit, tmp_path):
    require_tfhe(blindfit.binary)
    shape = json.loads(blindfit("shape", PAPER_NET).stdout)
    shape["step"].append([3, 9])
    (tmp_path / "shape.json").write_text(json.dumps(shape))
    assert json.loads(blindfit("describe", PAPER_NET, "--shape", "shape.json").stdout)["shape"]["step"] == shape["step"]


def test_padded_requests_of_different_logs_have_one_size(blindfit, exchange, tmp_path):
    for name, traces in {"one": ["abdeh"], "other": ["x", "acdefbdeg", "ab", "ab"]}.items():
        log = write_log(tmp_path / f"{name}.csv", *traces)
        blindfit(*encrypt(exchange, log, "--lanes", 4, "--pad-steps", 10, "--ticket", f"{name}.ticket", "-o", name))
    assert (tmp_path / "one").stat().st_size == (tmp_path / "other").stat().st_size


def test_a_log_with_no_label_in_common_is_encrypted_with_a_warning(blindfit, exchange, tmp_path):
    log = write_log(tmp_path / "log.csv", "xyz")
    assert "no label in common" in blindfit(*encrypt(exchange, log, "-q", "--ticket", "ticket", "-o", "request")).stderr


def test_no_command_overwrites_a_key(blindfit, exchange, tmp_path):
    shutil.copy(exchange / "my.key", tmp_path / "old.key")
    log = write_log(tmp_path / "log.csv", "a")
    for command in (
        ("keygen",),
        ("describe", PAPER_NET),
        encrypt(exchange, log),
        ("evaluate", exchange / "request", "--model", PAPER_NET),
        ("decrypt", exchange / "reply", "--key", exchange / "my.key"),
        ("check", log, "--model", PAPER_NET),
    ):
        assert "'old.key' is a secret key" in blindfit.refusal(*command, "-o", "old.key")
    assert "exists" in blindfit.refusal("keygen", "-o", log)
    assert "not a new file" in blindfit.refusal(*encrypt(exchange, log, "--ticket", exchange / "reply", "-o", "x"))
    assert (tmp_path / "old.key").read_bytes() == (exchange / "my.key").read_bytes()


def test_a_wrong_key_is_refused_by_name(blindfit, exchange, root):
    message = blindfit.refusal("decrypt", exchange / "reply", "--key", root / "tests/offline/samples/v1.key")
    assert "reply was made for key" in message and "v1.key is key" in message


def test_a_damaged_or_wrong_file_is_refused_by_name_and_nothing_is_written(blindfit, exchange, tmp_path):
    (tmp_path / "torn").write_bytes((exchange / "request").read_bytes()[:-1])
    evaluate = ("evaluate", "--model", PAPER_NET, "-o", "out")
    assert "torn: this request file is damaged" in blindfit.refusal(*evaluate, "torn")
    assert "a key file, not a request file" in blindfit.refusal(*evaluate, exchange / "my.key")
    assert "made for --disclose events" in blindfit.refusal(*evaluate, exchange / "request")
    limited = (exchange / "request", "--disclose", "events", "--max-events", 4)
    assert "up to 4 events" in blindfit.refusal(*evaluate, *limited)
    assert [path.name for path in tmp_path.iterdir()] == ["torn"]


def test_a_moved_key_needs_its_ticket_named(blindfit, exchange, tmp_path):
    shutil.copy(exchange / "my.key", tmp_path)
    decrypt = ("decrypt", exchange / "reply", "--key", "my.key")
    assert "--ticket" in blindfit.refusal(*decrypt)
    ticket = min(exchange.glob("my.key.*.ticket"), key=lambda path: path.stat().st_mtime)
    assert len(blindfit.json(*decrypt, "--ticket", ticket)["cases"]) == 4


def test_a_request_that_cannot_be_written_leaves_no_ticket(blindfit, exchange, tmp_path):
    log = write_log(tmp_path / "log.csv", "a")
    with open("/dev/full", "w") as full:
        blindfit(*encrypt(exchange, log, "--ticket", "ticket", "-o", "-"), stdout=full, status=2)
    assert list(tmp_path.iterdir()) == [log]


def test_a_binary_without_tfhe_says_how_to_get_the_offline_commands(blindfit):
    if has_tfhe(blindfit.binary):
        pytest.skip("this build has the tfhe engine")
    assert "./run build --tfhe" in blindfit.refusal("keygen", "-o", "my.key")
