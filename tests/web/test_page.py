"""The page, opened as a file in headless Chromium, against real servers."""

import os
import re
import shutil
from pathlib import Path

import pytest
from customer import OWN_NAMES, door_of, invitation_to, own_workbook
from peers import Relay, pattern_of
from serving import TRACES, A, B, C, Remote, Server, Trial, Valve, nginx_for_browsers, scores, write_log, write_net

from blindfit import _core

pytestmark = pytest.mark.slow  # ./run test --quick does not build the page.
pytest_plugins = ["page_fixtures"]


def steady(result):
    """Without the times, and what names the way to the server."""
    del result["stats"]["seconds"], result["evidence"]["time"], result["evidence"]["options"]["server"]
    return result


@pytest.mark.parametrize("way", ["ws", "nginx"])
def test_a_workbook_goes_from_invitation_to_deviations_as_with_the_command(
    blindfit, tab, root, orders_log, orders_net, way, request
):
    trial = Trial(blindfit, orders_net)
    model = {"name": "orders", "file": str(orders_net), "disclose": "events", "methods": ["replay", "alignments"]}
    trial.configure(models=[model])
    server = trial.serve("--web", "ws://127.0.0.1:0")
    address = door_of(server)
    if way == "nginx":
        proxy = nginx_for_browsers(root, blindfit, address)
        address = f"wss://{proxy.__enter__()}"
        request.addfinalizer(lambda: proxy.__exit__(None, None, None))
    invitation, workbook = invitation_to(trial, address), own_workbook(blindfit.folder, orders_log)
    user = tab(blindfit.folder / "public/ca.pem" if way == "nginx" else None)

    user.drop("#invitation-file", invitation)
    user.wait_for("#log-step")
    user.drop("#log-files", workbook)
    user.wait_for("#log-problem", "“Case column”")
    assert "SO-1001" in user.texts("#sample td")
    user.set("[name=case_column]", "Vorgang X")
    user.wait_for("#log-status", "60 cases with 385 events")
    user.wait_for("#names-status", "4 of 10")
    user.click("#keep_columns [value=Region]")
    user.press_enter("#suggest")
    user.wait_for("#names-status", "No match yet")
    for theirs, own in OWN_NAMES.items():
        user.set(f"""[aria-label="The model's name for {own}"]""", theirs)
    user.wait_for("#names-status", "Every activity has a match")
    (blindfit.folder / "map.csv").write_text(user.download("#save-map", blindfit.folder))

    command = [workbook.name, "--case-column", "Vorgang X", "--keep-column", "Region", "--activity-map", "map.csv"]
    for question, method in (("fit", "replay"), ("wrong", "alignments")):
        user.click(f"#ask-{question}")
        user.wait_for("#costs", "16 lanes")
        user.start()
        ours = user.result(blindfit.folder)
        theirs = server.remote("--invitation", invitation).json(
            *command, "--method", method, "--deviations", "deviations.csv"
        )
        assert steady(ours) == steady(theirs) and ours["method"] == method
        assert (
            user.download("#deviations_csv", blindfit.folder)
            == "\ufeff" + (blindfit.folder / "deviations.csv").read_text()
        )
    assert "Bonität prüfen" in user.value("document.body.innerText", user.session_of("iframe"))
    assert [batch["door"] for batch in server.events("batch", 4)] == ["web", "grpc"] * 2


def test_the_pages_traffic_is_the_commands_and_goes_nowhere_else(blindfit, tab, page):
    trial = Trial(blindfit)
    address = door_of(trial.serve("--web", "ws://127.0.0.1:0"))
    log = write_log(blindfit.folder / "odd.csv", [*TRACES, [A, "Only ours"]])
    user = tab()
    user.prepare(invitation_to(trial, address), log)
    user.set("[name=lanes]", "4")
    user.start()
    user.result(blindfit.folder)
    calls = user.calls_seen()
    assert {url for url, _ in calls} == {address + "/"}
    assert {url for url in user.requests if not url.startswith(("data:", "blob:"))} == {page.as_uri()}

    batches = [messages[1:] for _, messages in calls if b"RunBatch" in messages[0][1]]
    with Relay(Server(blindfit, "--model", trial.nets[0], "--name", "ward").address) as relay:
        Remote(blindfit, relay.address).run(log, "--lanes", 4)
    assert pattern_of(batches) == relay.pattern()
    assert len(batches) == 2

    # The model's own names come in its offer. Nothing else holds a name, in either direction.
    sent = b"".join(message for _, messages in calls for sender, message in messages if sender == "client")
    rest = b"".join(message for batch in batches for _, message in batch)
    for private in (A, B, C, "Only ours", "patient-", "odd.csv"):
        assert all(private.encode(coding) not in sent + rest for coding in ("utf-8", "utf-16-le"))


def test_errors_say_what_to_do_in_the_pages_terms(blindfit, tab):
    trial = Trial(blindfit)
    server = trial.serve("--web", "ws://127.0.0.1:0")
    for_commands = blindfit.folder / trial.invite("plain")[1]
    invitation = invitation_to(trial, door_of(server), "acme", "--quota", "3/month")
    user = tab(width=390)
    user.choose("#invitation-file", trial.folder / "ca.pem")
    user.wait_for("#invitation-file-refusal", "ca.pem: not a usable invitation")
    user.choose("#invitation-file", for_commands)
    user.wait_for("#invitation-file-refusal", "no address for browsers")

    user.choose("#invitation-file", invitation)
    user.wait_for("#log-step")
    user.choose("#log-files", trial.config)
    assert user.wait_for("#log-problem", "server.json").endswith("give an event log in XES or CSV.")
    xes = blindfit.folder / "other.xes"
    xes.write_text(f'<log><trace><event><string key="step" value="{A}"/></event></trace></log>')
    user.choose("#log-files", xes)
    user.wait_for("#log-problem", "“Activity column”")
    user.wait_for("#xes-activity")
    user.set("#xes-activity input", "step")
    user.wait_for("#log-status", "1 case with 1 event")
    user.choose("#log-files", trial.log)
    assert "--" not in user.wait_for("#plan-problem", "takes 4 lanes and 3 are left until the next month")
    assert user.texts("#start:disabled") and server.events("batch") == []
    user.value("document.querySelectorAll('details').forEach((more) => more.open = true)")
    assert user.value("document.documentElement.scrollWidth") == 390

    trial.clients("set", "acme", "--quota", 100)
    write_net(trial.nets[0], [(B, 0, 1), (A, 1, 2), (C, 2, 3)])
    server.reload()
    user.choose("#invitation-file", invitation)
    notice = user.wait_for("#model-changed")
    assert all(event["fingerprint"] in notice for event in server.events("model", 2)) and not user.texts("#start")
    user.press_enter("#accept-model")
    user.start()
    assert scores(user.result(blindfit.folder)) == trial.expected()

    trial.clients("revoke", "acme")
    user.choose("#invitation-file", invitation)
    user.wait_for("#invitation-problem", "ask the model owner for a new invitation")


def test_every_option_that_a_message_may_name_has_a_control_of_that_name(page):
    text = re.sub(r"\s+", " ", page.read_text().partition("<footer")[0]) + "Ignore activity"
    flags = {row["flag"] for row in _core.option_table() if row["group"] in ("log", "run")}
    lacking = {flag for flag in flags if flag[2:].replace("-", " ").capitalize() not in text}
    assert lacking == {"--engine", "--jobs", "--expect-model", "--method"}
    assert page.stat().st_size < 5_000_000
    assert str(Path(__file__).parents[2]) not in page.read_text()


def test_the_page_holds_the_licences_of_its_libraries(page, root):
    text = page.read_text().partition('id="licences"')[2].partition("</details>")[0]
    named = {name for names in re.findall(r"==== (.*) ====", text) for name in names.split(", ")}
    assert named >= {"blindfit", "Expat", "Highway", "musl", "libc++", "fhe", "fhe-math", "prost", "rand_chacha"}
    fetched = re.findall(r"(?m)^fetch_source\((\w+)", (root / "web/sources.cmake").read_text())
    assert len(fetched) > 5 and all(f'"{name}-src/' in (root / "web/licences.py").read_text() for name in fetched)
    assert "Tancrède Lepoint" in text and "Apache License" in text and "copyright holders&gt;" not in text


def test_a_certificate_that_the_browser_distrusts_is_for_the_model_owner_to_mend(blindfit, tab):
    trial = Trial(blindfit)
    invitation = invitation_to(trial, door_of(trial.serve("--web", "wss://127.0.0.1:0")))
    wary = tab()
    wary.choose("#invitation-file", invitation)
    wary.wait_for("#unreachable", "does not trust the server's certificate")
    wary.wait_for("#unreachable", "Never install a certificate")
    assert wary.texts("#invitation-step button") == ["Try again"]
    user = tab(trial.folder / "ca.pem")
    user.prepare(invitation, trial.log)
    user.start()
    assert scores(user.result(blindfit.folder)) == trial.expected()


def traffic_shown(user):
    return re.search(r"Traffic\s*(.+)", user.wait_for("#costs", "Traffic"))[1]


@pytest.mark.skipif(os.cpu_count() < 2, reason="the page takes further Workers only with a second core")
def test_further_workers_encrypt_the_zeros_of_a_batch_in_parts(blindfit, tab):
    trial = Trial(blindfit)
    lengths = [40, 40, *[16] * 3000]
    write_log(trial.log, ([(A, B, C)[n // 3**event % 3] for event in range(size)] for n, size in enumerate(lengths)))
    server = trial.serve("--web", "ws://127.0.0.1:0")
    user = tab()
    user.prepare(invitation_to(trial, door_of(server)), trial.log)
    worker = user.session_of("worker")
    spy = """self.zeros = 0; self.MessageChannel = class extends MessageChannel { constructor() {
        super(); this.port1.addEventListener("message", ({ data }) => { self.zeros += data ? 1 : 0; }); } }; null"""
    user.call("Runtime.evaluate", worker, expression=spy)
    user.start()
    result = user.result(blindfit.folder)
    assert user.call("Runtime.evaluate", worker, expression="self.zeros")["result"]["value"] > 0
    command = server.remote(*trial.credentials).json(trial.log)
    assert scores(result) == scores(command) == trial.expected()
    assert result["stats"]["bytes_sent"] == command["stats"]["bytes_sent"]


def test_finished_batches_outlast_a_cancel_and_a_server_that_is_killed_and_restarted(blindfit, tab):
    trial = Trial(blindfit)
    write_log(trial.log, [[A] * (1 + n % 3) + [B] * (n // 3) for n in range(12)])
    server = trial.serve("--web", "ws://127.0.0.1:0")
    address = door_of(server)
    user = tab()
    asks_before_closing = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"
    with Valve(address, hold_batch=2) as valve:
        user.prepare(invitation_to(trial, f"ws://{valve.address}"), trial.log)
        user.set("[name=lanes]", "4")
        whole = traffic_shown(user)
        assert not user.value(asks_before_closing)
        user.start()
        valve.await_hold()
        assert user.value(asks_before_closing) and 0 < user.value("document.querySelector('#progress').value") < 1
        valve.holding.clear()
        valve.hold_batch = 5  # After the cancel come a new offer, and the second batch again.
        user.press_enter()
        user.wait_for("#run-problem", "Cancelled")
        user.wait_for("#costs", "1 of 3 batches are done")
        assert traffic_shown(user) != whole
        user.start()
        valve.await_hold()
        server.kill()
        valve.cut()
        user.wait_for("#run-status", "Trying again")
        trial.serve("--web", address)
        result = user.result(blindfit.folder)
    assert scores(result) == trial.expected()
    assert trial.lanes("acme") == (12, 0) and not user.value(asks_before_closing)


def test_scope_open_cases_padding_a_saved_map_and_reuse_work_as_with_the_command(blindfit, tab, orders_log, orders_net):
    trial = Trial(blindfit, orders_net)
    server = trial.serve("--web", "ws://127.0.0.1:0")
    invitation = invitation_to(trial, door_of(server))
    shutil.copy(orders_log, blindfit.folder)
    (blindfit.folder / "map.csv").write_text("Send invoices;Send invoice\n", encoding="utf-16")
    options = ["--activity-map", "map.csv", "--end-activities", "Receive payment", "--lanes", 4, "--pad-steps", 12]
    remote = server.remote("--invitation", invitation)
    remote.run("orders.csv", *options, "--to", "2025-03-10", "-o", "earlier.json")
    user = tab()
    user.prepare(invitation, orders_log)
    user.choose("#map-file", blindfit.folder / "map.csv")
    user.wait_for("#names-status", "Every activity has a match")
    user.click("#end_activities [value='Receive payment']")
    for name, value in {"from_time": "2025-03-05", "lanes": "4", "pad_steps": "12"}.items():
        user.set(f"[name={name}]", value)
    user.choose("#reuse-file", blindfit.folder / "earlier.json")
    user.wait_for("#costs", "from the earlier result")
    user.start()
    theirs = remote.json("orders.csv", *options, "--from", "2025-03-05", "--reuse", "earlier.json")
    assert steady(user.result(blindfit.folder)) == steady(theirs)


@pytest.mark.parametrize("methods", [None, ["track"]], ids=["as init offers", "track alone"])
def test_open_orders_are_tracked_as_with_the_command(blindfit, tab, orders_log, orders_net, methods):
    trial = Trial(blindfit, orders_net)
    if methods:
        trial.configure(models=[{"name": "orders", "file": str(orders_net), "disclose": "events", "methods": methods}])
    server = trial.serve("--web", "ws://127.0.0.1:0")
    invitation = invitation_to(trial, door_of(server))
    log = blindfit.folder / "open.csv"
    log.write_text("".join(orders_log.read_text().splitlines(keepends=True)[:112]))
    user = tab()
    user.prepare(invitation, log)
    offered = user.value("[...document.querySelectorAll('[name=question]:enabled')].map(({ id }) => id)")
    assert offered == (["ask-orders"] if methods else ["ask-orders", "ask-wrong", "ask-fit"])
    if not methods:
        user.click("#ask-orders")
        user.wait_for("#answer", "To see each order's next steps too, ask the model owner")
    user.set("[name=idle_days]", "2")
    assert ("what may come next" in user.wait_for("#you-get", "steps it has left")) == bool(methods)
    user.start()
    ours = user.result(blindfit.folder)
    options = ("--method", "track", "--idle-days", 2)
    remote = server.remote("--invitation", invitation)
    assert steady(ours) == steady(remote.json(log.name, *options))
    assert {"finished", "on track", "stalled"} <= {each["status"] for each in ours["cases"]}
    assert user.texts("#downloads .primary") == ["Table of orders (CSV)"]
    remote.run(log.name, *options, "-o", "theirs.csv", "--deviations", "deviations.csv")
    for button, name in (("#csv", "theirs.csv"), ("#deviations_csv", "deviations.csv")):
        assert user.download(button, blindfit.folder) == "\ufeff" + (blindfit.folder / name).read_text()
    assert user.download("#html", blindfit.folder).startswith("<!DOCTYPE html>")
    assert "track" in user.download("#summary_text", blindfit.folder)


def test_a_real_log_gives_the_clear_engines_result(blindfit, tab, shared_data):
    trial = Trial(blindfit, shared_data / "real/receipt-imf.pnml")
    trial.log = shared_data / "real/receipt.xes.gz"
    user = tab()
    user.prepare(invitation_to(trial, door_of(trial.serve("--web", "ws://127.0.0.1:0"))), trial.log)
    user.start()
    assert scores(user.result(blindfit.folder)) == trial.expected()


def test_the_readmes_three_commands_lead_to_a_report(blindfit, tab, root, readme_blocks, orders_log):
    """Only the ports differ."""
    (commands,) = (text for _, text in readme_blocks if text.startswith("./run web"))
    _, init, serve = (line.split()[1:] for line in commands.splitlines())
    (blindfit.folder / "examples").symlink_to(root / "examples")
    blindfit(*init)
    address = door_of(Server(blindfit, *serve[1:], "--web", "ws://127.0.0.1:0"))
    invitation = blindfit.folder / "demo/trial.invitation"
    invitation.write_text(invitation.read_text().replace("ws://127.0.0.1:7462", address))
    user = tab()
    user.prepare(invitation, orders_log)
    user.start()
    assert len(user.result(blindfit.folder)["cases"]) == 60


def test_init_leads_browsers_to_the_given_host(blindfit, orders_net):
    blindfit("init", "real", "--model", orders_net, "--web", "--host", "models.example.org")
    blindfit("clients", "add", "acme", "--config", "real/server.json", "--invitation", "acme.invitation")
    assert blindfit.json("inspect", "acme.invitation")["web"] == "wss://models.example.org:443"
