"""The main path of the page and of the report, in Firefox and in WebKitGTK."""

import contextlib
import csv
import io
import json
import shutil

import pytest
from customer import OWN_NAMES, door_of, invitation_to, own_workbook
from other_browsers import Firefox, WebKit
from serving import Trial, clear_scores, scores, wait_until

pytestmark = pytest.mark.slow
pytest_plugins = ["page_fixtures"]


@pytest.fixture(scope="module", params=[Firefox, WebKit])
def user(request, tmp_path_factory):
    for program in request.param.programs:
        if shutil.which(program) is None:
            pytest.skip(f"{program} is not installed")
    with contextlib.ExitStack() as stack:
        yield request.param(tmp_path_factory.mktemp("browser"), stack)


def explore(user, result):
    """From the figures to a cause and to one case, and the download of what is shown."""
    cases = result["cases"]
    user.wait_for("#figures", f"of {len(cases)}")
    assert user.texts("#months *")

    def downloaded():
        table = user.saved_by("#download-cases").removeprefix("\ufeff")
        return {row["case_id"] for row in csv.DictReader(io.StringIO(table))}

    user.click("#causes button")
    user.wait_for("#selection")
    with_cause = downloaded()
    assert with_cause and with_cause <= {case["case_id"] for case in cases if not case["trace_is_fit"]}
    user.click("#filters button")
    user.type("#search", "SO-1017")
    wait_until(lambda: len(user.texts("#rows > tr")) == 1)
    assert downloaded() == {"SO-1017"}


def test_a_workbook_is_checked_and_its_report_explored(blindfit, user, page, orders_log, orders_net):
    trial = Trial(blindfit, orders_net)
    invitation = invitation_to(trial, door_of(trial.serve("--web", "ws://127.0.0.1:0")))
    (blindfit.folder / "map.csv").write_text("".join(f"{own},{theirs}\n" for theirs, own in OWN_NAMES.items()))
    user.open(page)
    user.wait_for("#question-step")
    user.click("#ask-fit")
    user.type("#invitation-file", invitation)
    user.wait_for("#log-step")
    user.type("#log-files", own_workbook(blindfit.folder, orders_log))
    user.wait_for("#log-problem", "“Case column”")
    user.click("[name=case_column] [value='Vorgang X']")
    user.wait_for("#names-status", "4 of 10")
    user.type("#map-file", blindfit.folder / "map.csv")
    user.wait_for("#scope", "60 cases will be checked")
    user.wait_for("#names-status", "1 of 10")
    user.click("#start")
    user.wait_for("#report iframe")
    result = json.loads(user.saved_by("#json"))
    expected = clear_scores(
        blindfit, "orders.xlsx", orders_net, "--case-column", "Vorgang X", "--activity-map", "map.csv"
    )
    assert scores(result) == expected and not user.texts(".problem")
    user.enter_frame()
    explore(user, result)
    user.leave_frame()


def test_a_report_is_explored_from_its_file(blindfit, user, orders_log, orders_net):
    result = blindfit.json("check", orders_log, "--model", orders_net, "--engine", "clear", "--report", "report.html")
    user.open(blindfit.folder / "report.html")
    explore(user, result)
    assert user.value("document.querySelector('#drawing img').naturalWidth") > 0
