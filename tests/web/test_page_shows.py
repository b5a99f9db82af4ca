"""What the page shows is what it runs, and what it says is true now."""

import csv
import gzip
import io
import signal

import pytest
from customer import OWN_NAMES, door_of, invitation_to, own_workbook
from serving import TRACES, A, B, C, Trial, Valve, scores, write_dated_log, write_log, write_net

pytestmark = pytest.mark.slow
pytest_plugins = ["page_fixtures"]


class Visit:
    """A user who has given the page an invitation and a log, for the net of three steps."""

    def __init__(self, blindfit, tab, traces, rights):
        self.folder = blindfit.folder
        self.trial = Trial(blindfit)
        write_log(self.trial.log, traces)
        self.server = self.trial.serve("--web", "ws://127.0.0.1:0")
        self.invitation = invitation_to(self.trial, door_of(self.server), "acme", *rights)
        self.user = tab()
        self.user.prepare(self.invitation, self.trial.log)

    def give(self, field, name, text):
        (self.folder / name).write_text(text)
        self.user.choose(field, self.folder / name)

    def match(self, name, target):
        self.user.set(f"""[aria-label="The model's name for {name}"]""", target)

    def matches(self):
        self.user.wait_for("#names")
        return self.user.value("""Object.fromEntries([...document.querySelectorAll("#name-rows tr")].map((row) =>
            [row.cells[0].textContent, row.querySelector("select").selectedOptions[0].textContent]))""")


@pytest.fixture
def visit(blindfit, tab):
    return lambda traces=TRACES, *rights: Visit(blindfit, tab, traces, rights)


def test_the_question_leads_from_an_invitation_and_a_workbook_to_the_table_of_open_orders(
    blindfit, tab, root, orders_net
):
    trial = Trial(blindfit, orders_net)
    model = {"name": "orders", "file": str(orders_net), "disclose": "events", "methods": ["replay", "track"]}
    trial.configure(models=[model])
    invitation = invitation_to(trial, door_of(trial.serve("--web", "ws://127.0.0.1:0")))
    log = root / "examples/open-orders.csv"
    user = tab(width=390)
    user.click("#ask-orders")
    user.drop("#invitation-file", invitation)
    user.wait_for("#answer", "what may come next")
    user.drop("#log-files", own_workbook(blindfit.folder, log))
    user.wait_for("#log-problem")
    user.set("[name=case_column]", "Vorgang X")
    user.wait_for("#scope-unmatched", "cannot be on track")
    for theirs, own in OWN_NAMES.items():
        user.set(f"""[aria-label="The model's name for {own}"]""", theirs)
    user.start()
    user.result(blindfit.folder)
    assert user.value("document.documentElement.scrollWidth") == 390

    def statuses(table):
        return {row["case_id"]: (row["status"], row["steps_left"]) for row in csv.DictReader(io.StringIO(table))}

    options = ("--engine", "clear", "--method", "track", "--disclose", "events", "--format", "csv")
    expected = statuses(blindfit("check", log, "--model", orders_net, *options).stdout)
    assert statuses(user.download("#downloads .primary", blindfit.folder).removeprefix("\ufeff")) == expected
    shown = user.value("document.body.innerText", user.session_of("iframe"))
    assert any(name in shown for name, (status, _) in expected.items() if status == "off track")


def test_a_question_that_is_not_on_offer_is_not_swapped_for_another(blindfit, tab):
    trial = Trial(blindfit)
    trial.configure(models=[{"name": "ward", "file": str(trial.nets[0]), "methods": ["replay"]}])
    user = tab()
    user.click("#ask-orders")
    user.choose("#invitation-file", invitation_to(trial, door_of(trial.serve("--web", "ws://127.0.0.1:0"))))
    user.wait_for("#question-problem", "ask them to offer “track”")
    assert not user.texts("#log-step") and user.value("document.querySelector('#ask-orders').checked")
    user.click("#ask-wrong")
    user.wait_for("#answer", "ask the model owner to offer “alignments” and to disclose “events”")
    assert user.texts("#log-step") and not user.texts(".problem")


def test_the_cases_that_are_counted_beside_start_are_those_that_run(visit):
    here = visit()
    user = here.user
    user.wait_for("#scope-cases", "4 cases will be checked, of any date. All count as finished.")
    assert not user.texts("#scope-unmatched")
    cases = {
        "old": ([A, B, C], 90),
        "good": ([A, B, "Note", C], 3),
        "odd": ([A, "Call", C], 2),
        "odd too": ([A, "Call", C], 2),
        "long": ([A, B, B, B, B, C], 1),
    }
    user.choose("#log-files", write_dated_log(here.folder / "dated.csv", cases))
    user.wait_for("#scope-unmatched", "3 of them have an activity with no match, and so cannot fit.")
    here.match("Note", "(ignore)")
    user.set("[name=from_time]", "2025-06-01")
    user.set("[name=max_events]", "4")
    assert user.wait_for("#scope") == (
        "3 of 5 cases will be checked, those that start on 2025-06-01 or later. Those of over 4 events are set aside: "
        "1. All count as finished. Ignored: “Note”.2 of them have an activity with no match, and so cannot fit."
    )
    user.start()
    fits = {case["case_id"]: case["trace_is_fit"] for case in user.result(here.folder)["cases"]}
    assert fits == {"good": True, "odd": False, "odd too": False}


def test_start_asks_once_more_if_no_case_can_fit_and_then_runs_to_the_end(visit):
    here = visit([["x", "y"], ["x"]])
    user = here.user
    user.start()
    user.wait_for("#doubts", "No activity has a match")
    user.press_enter()  # The keyboard is on the harmless answer.
    assert not user.texts("#doubts") and here.trial.lanes("acme") == (0, 0)
    user.start()
    user.wait_for("#doubts")
    user.click("#start-anyway")
    refusal = user.wait_for("#run-problem", "no label in common")
    assert "another column with “Activity column”" in refusal and len(here.server.events("batch", 1)) == 1

    here.match("y", B)
    user.wait_for("#scope-unmatched", "2 of them")
    assert not user.texts(".problem")
    user.start()
    user.wait_for("#doubts", "Every case has an activity with no match")
    here.match("x", A)
    assert not user.texts("#doubts")
    user.start()
    assert len(user.result(here.folder)["cases"]) == 2


def test_a_saved_map_keeps_what_is_ignored_for_the_page_and_for_the_command(visit, page):
    here = visit([["=in", "Note", B, C], ["=in", B, "Note"]])
    here.match("=in", A)
    here.match("Note", "(ignore)")
    chosen = here.matches()
    (here.folder / "map.csv").write_text(here.user.download("#save-map", here.folder))
    here.user.load(page)
    here.user.prepare(here.invitation, here.trial.log)
    here.user.choose("#map-file", here.folder / "map.csv")
    here.user.wait_for("#map-status", "Took 2 rows from map.csv.")
    assert here.matches() == chosen and chosen["Note"] == "Ignore activity"
    here.user.start()
    ours = scores(here.user.result(here.folder))
    remote = here.server.remote("--invitation", here.invitation)
    assert ours == remote.scores("log.csv", "--activity-map", "map.csv") and ours["percentage_of_fitting_traces"] == 50


def test_an_entry_whose_target_the_model_lacks_is_shown_as_it_is_and_can_be_removed(visit):
    here = visit([["in", "bill", C]])
    user = here.user
    here.give("#map-file", "map.csv", f"in,{A}\nbill,Bill\nOf last week,{C}\n")
    user.wait_for("#stale", "The map renames “bill” to “Bill”, which the model does not have")
    assert here.matches() == {"in": A, "bill": "Not in the model: Bill", C: f"{C} (the same)", "Of last week": C}
    assert user.texts("#scope-unmatched")
    user.click("#remove-stale")
    assert here.matches()["bill"] == "No match" and not user.texts("#stale")

    write_net(here.trial.nets[0], [("Admit", 0, 1), (B, 1, 2), (C, 2, 3)])
    here.trial.configure(models=[{"name": "ward", "file": str(here.trial.nets[0])}])
    here.server.reload()
    user.choose("#invitation-file", here.invitation)
    user.wait_for("#model-changed")
    user.click("#accept-model")
    user.wait_for("#stale", f"“in” to “{A}”")
    assert here.matches()["in"] == f"Not in the model: {A}"


def test_a_map_takes_no_match_away_in_silence(visit):
    here = visit([["in", "bill", C]])
    here.match("in", A)
    before = here.matches()
    for text, reason in (
        ("Paris,France\nRome,Italy\n", "your log has no activity of its first column (“Paris”, “Rome”)"),
        ("in,12\nbill,7\n", "the model has no activity of its second column (“7”, “12”)"),
        (f"in,12\n{C},{C}\n", "the model has no activity of its second column (“12”)"),
        ("log,model,events,remark\nin,,1,\n", "no row is filled in"),
    ):
        here.give("#map-file", "other.csv", text)
        here.user.wait_for("#map-file-refusal", reason)
        assert here.matches() == before
    here.give("#map-file", "more.csv", f"bill,{B}\n")
    here.user.wait_for("#map-status", "Took 1 row")
    assert here.matches() == {**before, "bill": B} and not here.user.texts(".problem")
    here.give("#map-file", "more.csv", f"in,{B}\n")
    here.user.wait_for("#map-status", "That changed your choice for “in”")
    here.give("#map-file", "mixed.csv", f"in,{A}\nbill,12\n{C},7\n")
    assert "Took 1 row" in here.user.wait_for("#map-status", "stays, since the model lacks")
    assert here.matches() == {**before, "bill": B}


def test_a_second_run_asks_before_it_replaces_an_unsaved_report(visit):
    here = visit()
    user = here.user
    assert user.texts("#sent") == ["Nothing about your log has been sent yet."]
    user.start()
    user.wait_for("#report iframe")
    user.wait_for("#sent", "Nothing more is sent")
    assert user.texts("#costs dt") == ["Quota", "Kept"]
    user.click("[name=ongoing]")
    user.wait_for("#costs", "Traffic")
    user.press_enter("#start")
    user.wait_for("#doubts", "you have not saved its result.json")
    assert scores(user.result(here.folder)) == here.trial.expected() and here.trial.lanes("acme") == (4, 0)
    user.start()
    assert scores(user.result(here.folder)) != here.trial.expected()


@pytest.mark.parametrize(
    "action", ["document.querySelector('#ask-again').click()", "dispatchEvent(new Event('focus'))"]
)
def test_a_raised_quota_is_noticed(visit, action):
    here = visit(TRACES, "--quota", 3)
    here.user.wait_for("#plan-problem", "3 are left")
    here.trial.clients("set", "acme", "--quota", 100)
    assert here.user.texts("#ask-again")
    here.user.value(action)
    here.user.wait_for("#costs", "of the 100 that you have left")
    assert here.user.texts("#start:enabled") and not here.user.texts(".problem, #ask-again")


def test_a_refusal_of_a_run_goes_with_its_cause(visit):
    here = visit(TRACES, "--quota", 4)
    here.trial.clients("set", "acme", "--quota", 3)
    here.user.start()
    here.user.wait_for("#run-problem", "quota")
    here.user.wait_for("#plan-problem", "3 are left")
    here.trial.clients("set", "acme", "--quota", 100)
    here.user.value("dispatchEvent(new Event('focus'))")
    here.user.wait_for("#costs", "of the 100 that you have left")
    assert not here.user.texts(".problem")


def test_a_silent_server_is_not_shown_as_time_left(blindfit, tab):
    trial = Trial(blindfit)
    user = tab()
    with Valve(door_of(trial.serve("--web", "ws://127.0.0.1:0")), hold_batch=1) as valve:
        user.prepare(invitation_to(trial, f"ws://{valve.address}"), trial.log)
        user.start()
        valve.await_hold()
        assert "left" not in user.wait_for("#time-left", "no answer from the server for")
        valve.release()
        assert scores(user.result(blindfit.folder)) == trial.expected()


def test_a_click_on_start_counts_straight_after_typing(visit):
    here = visit()
    user = here.user
    user.value("document.querySelector('#more-options').open = true")
    user.type("[name=max_events]", "2")
    user.wait_for("#scope-cases", "2 of 4 cases")
    user.value("document.querySelector('#reading-options').open = true")
    user.type("[name=separator]", ",")  # It counts once the field is left.

    def stays_as_it_is():
        user.value("ask({ do: 'write_map', map: {} }).then(() => null)")  # The worker has answered all before this.
        assert user.texts("#steps[aria-busy=true] #start:enabled") and "4 cases" in user.texts("#log-status")[0]

    user.press_and_release("#start", stays_as_it_is)
    options = user.result(here.folder)["evidence"]["options"]
    assert (options["max-events"], options["separator"]) == ("2", ",")


def test_columns_stay_chosen_for_a_log_with_the_same_headers(visit):
    here = visit()
    user = here.user
    here.give("#log-files", "may.csv", f"k,w,plant\n1,{A},north\n1,{B},north\n")
    user.wait_for("#log-problem")
    user.set("[name=case_column]", "k")
    user.set("select[name=activity_column]", "w")
    user.wait_for("#log-status", "1 case with 2 events")
    user.click("#keep_columns [value=plant]")
    here.give("#log-files", "june.csv", f"k,w,plant\n2,{A},north\n3,{A},south\n3,{B},south\n")
    user.wait_for("#log-status", "2 cases with 3 events")
    assert user.value("document.querySelector('#keep_columns [value=plant]').checked")
    user.choose("#log-files", here.trial.log)
    user.wait_for("#log-status", "4 cases")
    assert user.value("document.querySelector('[name=case_column]').value") == ""
    user.choose("#log-files", here.folder / "may.csv")
    user.wait_for("#log-status", "1 case with 2 events")
    assert user.value("document.querySelector('#keep_columns [value=plant]').checked")
    assert user.texts("#keep_columns label") == ["plant"]


def test_a_file_in_the_wrong_place_is_named_for_what_it_is_and_changes_nothing(visit, blindfit, orders_log):
    here = visit()
    user, folder = here.user, here.folder
    check = ("check", "log.csv", "--model", "ward.pnml", "--engine", "clear")
    blindfit(*check, "-o", "result.json", "--report", "report.html")
    (folder / "map.csv").write_text(f"log;model\nin;{A}\n", encoding="utf-16")
    (folder / "log.xes").write_text("<?xml version='1.0'?><log/>")
    (folder / "log.gz").write_bytes(gzip.compress(here.trial.log.read_bytes()))
    (folder / "large.csv").write_text("case,activity\n" + "1,é€\n" * 20_000)
    logs = ("log.csv", "log.xes", "log.gz", "large.csv", own_workbook(folder, orders_log).name)
    kinds = {
        "invitation-file": {"acme.invitation": "is an invitation"},
        "log-files": dict.fromkeys(logs, "looks like a log"),
        "map-file": {"map.csv": "is an activity map"},
        "reuse-file": {"result.json": "is the result of an earlier check"},
        None: {"ward.pnml": "is a process model", "report.html": "is a saved report"},
    }
    user.value("document.querySelector('#more-options').open = true")
    before = user.texts("main")
    for field in filter(None, kinds):
        for name, words in (each for place, files in kinds.items() if place != field for each in files.items()):
            user.choose(f"#{field}", folder / name)
            is_packed_map = (field, name) == ("map-file", "orders.xlsx")
            reason = "is a workbook, but a map must be a CSV file" if is_packed_map else words
            refusal = user.wait_for(f"#{field}-refusal", f"{name} {reason}")
            assert [text.replace(refusal, "") for text in user.texts("main")] == before
    user.start()
    assert scores(user.result(folder)) == here.trial.expected() and not user.texts(".problem")


def test_a_silent_server_keeps_nobody_from_saving_a_result(visit):
    here = visit(TRACES, "--quota", 100)
    user = here.user
    user.start()
    user.wait_for("#costs", "Kept")
    here.server.process.send_signal(signal.SIGSTOP)
    user.value("dispatchEvent(new Event('focus'))")
    assert user.texts("#invitation-status")[0].startswith("Asking")
    assert "cases" in user.download("#json", here.folder)
    user.wait_for("#invitation-status", "Invited as")  # The call was dropped before it could fail.
    assert not user.texts(".problem, #reconnect")


def test_ignoring_an_activity_of_the_model_is_warned_of_beside_start(visit):
    here = visit([[A, B, "bill", "Note", C]])
    here.match("Note", "(ignore)")
    here.match(B, "(ignore)")
    here.user.wait_for("#scope-ignored", f"You ignore “{B}”, which the model has.")
    here.match("bill", B)
    assert here.user.wait_for("#scope-cases") and not here.user.texts("#scope .warning")


def test_the_report_is_saved_under_the_logs_name_and_printed_from_there(visit):
    here = visit()
    user = here.user
    user.start()
    user.wait_for("#report iframe")
    for button in ("#csv", "#deviations_csv", "#html", "#json"):
        user.download(button, here.folder)
    assert user.download_names == ["log-cases.csv", "log-deviations.csv", "log-report.html", "result.json"]
    assert not user.texts("#print-advice")
    user.call("Emulation.setEmulatedMedia", media="print")
    assert user.texts("#print-advice") and not user.texts("iframe")


def test_a_limit_that_is_half_typed_or_out_of_range_is_refused_by_its_label(visit):
    user = visit().user
    user.value("document.querySelector('#more-options').open = true")
    for name, label, text in (
        ("max_events", "Max events", "0"),
        ("max_events", "Max events", "1.5"),
        ("max_events", "Max events", "7e"),
        ("idle_days", "Idle days", "-1"),
    ):
        user.type(f"[name={name}]", text)
        user.wait_for("#plan-problem", f"“{label}” must be a whole number from 1 to")
        assert user.texts("#start:disabled")
        user.set(f"[name={name}]", "")
        user.wait_for("#start:enabled")
    user.value("document.querySelector('[name=from_time]').focus()")
    for kind in ("keyDown", "keyUp"):
        user.call("Input.dispatchKeyEvent", type=kind, key="3", windowsVirtualKeyCode=51, text="3")
    user.wait_for("#plan-problem", "“From” must be a whole date")
    assert user.texts("#start:disabled")


def test_idle_days_are_in_view_with_the_question_about_open_orders(blindfit, tab):
    trial = Trial(blindfit)
    trial.configure(models=[{"name": "ward", "file": str(trial.nets[0]), "methods": ["replay", "track"]}])
    log = write_dated_log(blindfit.folder / "dated.csv", {"old": ([A], 90), "new": ([A, B], 1)})
    user = tab()
    user.prepare(invitation_to(trial, door_of(trial.serve("--web", "ws://127.0.0.1:0"))), log)
    assert not user.texts("[name=idle_days]")
    user.click("#ask-orders")
    user.wait_for("#stalled", "Idle days")
    user.type("[name=idle_days]", "30")
    user.wait_for("#scope-cases", "is stalled after 30 idle days")


def test_the_report_asks_for_a_method_and_not_for_the_question_that_was_chosen(blindfit, tab):
    trial = Trial(blindfit)
    trial.configure(models=[{"name": "ward", "file": str(trial.nets[0]), "methods": ["replay"], "disclose": "events"}])
    user = tab()
    user.click("#ask-wrong")
    user.prepare(invitation_to(trial, door_of(trial.serve("--web", "ws://127.0.0.1:0"))), trial.log)
    user.start()
    user.wait_for("#report iframe")
    assert "check with the method “alignments”" in user.download("#html", blindfit.folder)


def test_a_files_name_keeps_its_small_letter(visit):
    here = visit()
    here.give("#map-file", "my map.csv", "Paris,France\n")
    assert here.user.wait_for("#map-file-refusal").startswith("my map.csv: ")
