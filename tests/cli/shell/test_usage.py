"""Help, refusals of bad usage, and shell completion."""

import re
import shlex
import shutil
import subprocess

import pytest


@pytest.fixture
def commands(blindfit):
    listing = blindfit("--help").stdout.split("Commands:\n")[1].split("\nExamples:")[0]
    names = re.findall(r"^  (\w+)", listing, re.MULTILINE)
    assert {"check", "inspect", "report"} <= set(names)
    return names


def options_in(help_text):
    return set(re.findall(r"^  (?:-\w, )?(--[\w-]+)", help_text, re.MULTILINE))


def test_every_command_has_examples_that_use_real_options(blindfit, commands):
    helps = {name: blindfit(name, "--help-all").stdout for name in commands}
    for name, text in helps.items():
        examples = text.split("\nExamples:\n")[1]
        assert f"blindfit {name}" in examples
        for command, rest in re.findall(r"^  blindfit (\w+)([^|>&;\n]*)", examples, re.MULTILINE):
            used = {word.split("=")[0] for word in shlex.split(rest) if word.startswith("--")}
            assert used <= options_in(helps[command]), name
    assert blindfit("help", "check").stdout == blindfit("check", "-h").stdout == blindfit("check", "--help").stdout


def test_the_help_shows_the_everyday_options_and_the_way_to_the_rest(blindfit, commands):
    for name in commands:
        text = blindfit(name, "--help").stdout
        shown, every = options_in(text), options_in(blindfit(name, "--help-all").stdout)
        assert shown <= every and len(shown) <= 14, name
        assert (f"'blindfit {name} --help-all'" in text) == (shown != every), name
    assert {"--model", "--invitation", "--output"} <= options_in(blindfit("check", "--jobs", "0", "--help").stdout)


def test_the_main_help_sets_the_offline_commands_apart(blindfit):
    offline = blindfit("--help").stdout.split("\nTo check offline")[1].split("\n\n")[0]
    assert re.findall(r"^  (\w+)", offline, re.MULTILINE) == ["describe", "keygen", "encrypt", "evaluate", "decrypt"]


def test_a_number_with_a_leading_zero_is_decimal(blindfit, orders_net):
    assert (
        blindfit("inspect", orders_net, "--token-cap", "010").stdout
        == blindfit("inspect", orders_net, "--token-cap", "10").stdout
    )
    blindfit("inspect", orders_net, "--token-cap", "08")


def test_the_manual_names_every_option(blindfit, root):
    pages = "".join(page.read_text() for page in (root / "docs").glob("*.md"))
    for name in ("check", "inspect", "report"):
        assert options_in(blindfit(name, "--help-all").stdout) - set(re.findall(r"--[\w-]+", pages)) == set()


def test_no_arguments_is_a_usage_error_that_shows_the_help(blindfit):
    done = blindfit(status=2)
    assert (done.stdout, "Commands:" in done.stderr) == ("", True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("chek", "did you mean 'check'?"),
        ("check", "LOG is missing"),
        ("check log", "--model"),
        ("check log --model", "--model needs a value"),
        ("report result.json other", "unexpected argument 'other'"),
        ("check log --modle net", "did you mean '--model'?"),
        ("check log --model net --model net", "more than once"),
        ("check log --model net --engine rsa", "one of clear, bfv, tfhe"),
        ("check log --model net --format xml", "one of text, json, csv"),
        ("check log --model net --fail-under 95", "from 0 to 1"),
        ("check log --model net --fail-under nan", "from 0 to 1"),
        ("check log --model net --token-cap 0", "from 1 to"),
        ("check log --model net --lanes 3", "power of two"),
        ("check log --model net --jobs -1", "from 1 to"),
        ("check log --model net --jobs 1.5", "--jobs takes a whole number from 1 to 256, not '1.5'"),
        ("check log --model net --jobs 0x2", "whole number"),
        ("check log --model net --engine \x1b[2J", "not '\\u001b[2J'"),
        ("check log --model net --final-marking end=0", "PLACE=N takes a whole number from 1 to"),
        ("check log --model net --report - --format csv", "no room for two"),
        ("check log --model net -o out.XLSX", "would not be a .xlsx file"),
        ("check log --model net -o out.tsv", "would not be a .tsv file"),
        ("check log --model net --report rep.pdf --format json", "--report writes HTML"),
        ("report result.json -o rep.pdf", "would not be a .pdf file"),
        ("inspect net --draw n.png", "--draw writes SVG"),
        ("check log net", "put --model before it"),
        ("check - --model -", "cannot both use standard input"),
        ("check log --model absent.pnml", "absent.pnml"),
    ],
)
def test_bad_usage_is_named(blindfit, words, message):
    assert message in blindfit.refusal(*words.split())


def test_quiet_drops_notes_and_keeps_the_result(blindfit, orders_log):
    loud, quiet = blindfit("inspect", orders_log), blindfit("--quiet", "inspect", orders_log)
    assert ("note: " in loud.stderr, quiet.stderr, quiet.stdout) == (True, "", loud.stdout)


def run_shell(blindfit, shell, script, *flags):
    if shutil.which(shell) is None:
        pytest.skip(f"{shell} is not installed")
    (blindfit.folder / "completion").write_text(blindfit("completion", shell).stdout)
    home = {"HOME": str(blindfit.folder), "PATH": f"{blindfit.binary.parent}:/usr/bin:/bin"}
    command = [shutil.which(shell), *flags, "-c", script]
    return subprocess.run(
        command, cwd=blindfit.folder, env=home, check=True, capture_output=True, text=True, timeout=120
    ).stdout


COMPLETIONS = [
    ("blindfit ins", ["inspect"]),
    ("blindfit check log --pad", ["--pad-steps"]),
    ("blindfit check log --dis", ["--disclose"]),
    ("blindfit check log --disclose ", ["counters", "events", "markings", "verdict"]),
]


@pytest.mark.parametrize(("line", "offers"), COMPLETIONS)
def test_bash_completes(blindfit, line, offers):
    words = line.split(" ")
    script = f"source completion; COMP_WORDS=({shlex.join(words)}); COMP_CWORD={len(words) - 1}; _blindfit"
    assert sorted(run_shell(blindfit, "bash", script + '; echo "${COMPREPLY[@]}"').split()) == offers


@pytest.mark.parametrize(("line", "offers"), COMPLETIONS)
def test_fish_completes(blindfit, line, offers):
    output = run_shell(blindfit, "fish", f"source completion; complete -C '{line}'", "--no-config")
    assert sorted(offer.split("\t")[0] for offer in output.splitlines()) == offers


def test_zsh_completes(blindfit):
    # Completion runs only in an interactive shell, so one is driven through a pseudo-terminal.
    script = r"""
    zmodload zsh/zpty
    zpty shell zsh -f -i
    zpty -w shell 'autoload compinit; compinit -u -D; source completion; blindfit() { echo "GOT $* END" }'
    zpty -w shell 'echo RE""ADY'
    zpty -r shell line '*READY*'
    zpty -w shell $'blindfit che\tlog --discl\tverd\t'
    zpty -r shell line '*GOT [a-z]*END*'
    print -r -- $line
    """
    assert "GOT check log --disclose verdict END" in run_shell(blindfit, "zsh", script, "-f")
