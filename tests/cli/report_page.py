"""Fixtures for the HTML report, as headless Chromium shows it."""

import os
import shutil

import pytest
from browser import Browser


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if program is None:
        pytest.skip("chromium is not installed")
    tab = Browser(program, tmp_path_factory.mktemp("profile"))
    yield tab
    tab.close()


@pytest.fixture
def show(blindfit, browser, orders_log, orders_net, tmp_path):
    """Checks a log and opens its report. Afterwards the page must have raised no error and fetched nothing."""

    def run(*options, log=orders_log, net=orders_net, **settings):
        blindfit("check", log, "--model", net, "--engine", "clear", "--report", "page.html", *options, **settings)
        browser.open(tmp_path / "page.html")
        return browser

    yield run
    assert browser.problems == []
    fetched = {url for url in browser.requests if not url.startswith(("data:", "blob:"))}
    assert fetched == {(tmp_path / "page.html").as_uri()}
