"""Colour, the progress bar and Ctrl-C, on a pseudo-terminal."""

import os
import pty
import re
import select
import signal
import subprocess

import pytest


class Terminal:
    def __init__(self, blindfit, *arguments, env=None):
        self.screen, device = pty.openpty()
        self.process = blindfit.start(*arguments, stdout=device, stderr=device, env=env)
        os.close(device)
        self.shown = b""

    def read(self, until=None):
        """All that was shown up to a pattern, or else up to the end of the process."""
        while until is None or not re.search(until.encode(), self.shown):
            assert select.select([self.screen], [], [], 300)[0], self.shown
            try:
                self.shown += os.read(self.screen, 65536)
            except OSError:  # The process has ended.
                os.close(self.screen)
                assert until is None, self.shown
                break
        return self.shown.decode()


@pytest.fixture
def orders(orders_log, orders_net):
    return ("check", orders_log, "--model", orders_net)


def test_a_terminal_gets_colour_unless_no_color_is_set(blindfit, orders):
    colour = re.compile(r"\x1b\[[\d;]+m")
    assert colour.search(Terminal(blindfit, *orders, "--engine", "clear").read())
    plain = Terminal(blindfit, *orders, "--engine", "clear", env={"NO_COLOR": "1"}).read()
    assert ("Log fitness" in plain, colour.search(plain)) == (True, None)


def test_quiet_and_dumb_terminals_get_no_progress_bar(blindfit, orders):
    assert "Checking [" in Terminal(blindfit, *orders, "--engine", "clear").read()
    assert "Checking" not in Terminal(blindfit, *orders, "--engine", "clear", "--quiet").read()
    assert "\x1b" not in Terminal(blindfit, *orders, "--engine", "clear", env={"TERM": "dumb"}).read()


def test_the_bar_shows_the_time_left_and_ctrl_c_leaves_no_file(blindfit, orders, tmp_path):
    terminal = Terminal(blindfit, *orders, "--pad-steps", 2000, "--output", "r.json", "--report", "r.html")
    terminal.read(until=r"Checking \[[#.]+\] +\d+%  \d[\d a-z]* left")
    terminal.process.send_signal(signal.SIGINT)
    assert terminal.read().endswith("Stopped.\r\n")
    assert terminal.process.wait() == 130
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_signal_ends_the_wait_for_standard_input(blindfit, orders, stop, status):
    process = blindfit.start("check", "-", *orders[2:], stdin=subprocess.PIPE)
    process.stdin.write("case,activity\n" + "1,a\n" * 100_000)  # More than a pipe holds, so the reader has started.
    process.stdin.flush()
    process.send_signal(stop)
    assert process.wait(timeout=300) == status
    assert (process.stdout.read(), process.stderr.read().split()[-1]) == ("", "Stopped.")


def test_a_page_is_not_poured_into_a_terminal(blindfit, root):
    terminal = Terminal(blindfit, "report", root / "tests" / "report" / "samples" / "result-v1.json")
    text = terminal.read()
    assert "Fitting cases" in text and "<html" not in text
    assert terminal.process.wait() == 0
