import csv
import json
import subprocess
import sys
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

import cli
import engine
from engine.formats.links import Shared, to_link
from tests.support import close

SHARED = engine.example("shared-spare").to_json()


def test_every_listed_example_prints_as_a_scenario(command):
    names = [line.split()[0] for line in command("examples")[1].splitlines()]
    assert names == list(engine.examples())
    for name in names:
        assert engine.read_scenario(command("examples", name)[1]) == engine.example(name)


def test_summary(command, tmp_path):
    (tmp_path / "case.json").write_text(SHARED)
    code, out, _ = command("run", tmp_path / "case.json")
    assert code == 0
    assert all(text in out for text in ("0.7561", "1,900 h", "closed form"))


def test_json_is_strict_and_null_where_a_figure_does_not_exist(command):
    text = SHARED.replace(
        '"family": "exponential",\n      "rate": 0.0001', '"family": "weibull", "scale": 9, "shape": 0.5'
    )
    result = json.loads(command("run", "-", "--json", "--times", "0,800", stdin=text)[1], parse_constant=pytest.fail)
    assert result["curves"]["hazard"][0] is None
    assert result["times"] == [0, 800]
    assert "standard_errors" not in result


def test_simulated_csv(command):
    _, out, _ = command(
        "run", "-", "--csv", "--times=800", "--method=simulation", "--runs=40000", "--seed=2", stdin=SHARED
    )
    (row,) = csv.DictReader(out.splitlines())
    close(float(row["reliability"]), 0.756067598, 0, 4 * float(row["reliability_standard_error"]))


@pytest.mark.parametrize(
    ("arguments", "stdin", "message"),
    [
        (["run", "nowhere.json"], "", "cannot read 'nowhere.json'"),
        (["run", "-"], SHARED.replace("0.85", "85"), "parameters.coverage.c"),
        (["run", "-", "--times", "a"], SHARED, "--times"),
        (["run", "-", "--method", "guess"], SHARED, "method"),
        (["run", "-", "--runs", "99999999999"], SHARED, "Runs"),
        (["examples", "shared-spar"], "", "did you mean"),
        (["run", "-"], " \n", "the file is empty"),
        (["--port", "99999"], "", "--port"),
    ],
    ids=range(8),
)
def test_bad_input_exits_2_with_one_line(command, arguments, stdin, message):
    code, out, err = command(*arguments, stdin=stdin)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_a_link_is_solved_without_fetching_it(command):
    link = to_link("http://127.0.0.1:9/shared_spare", Shared(engine.example("shared-spare")))
    assert command("run", link) == command("run", "-", stdin=link) == command("run", "-", stdin=SHARED)
    code, _, err = command("run", link[:-9])
    assert code == 2
    assert "damaged" in err


def test_fit(command):
    data = "t,dead,n\n10,1,2\n30,0,1\n50,1,1\n"
    code, _, err = command("fit", "-", stdin=data)
    assert code == 2
    assert "with --failed" in err
    arguments = ["fit", "-", "--time-column=t", "--status-column=dead", "--failed=1", "--count-column=n"]
    found = json.loads(command(*arguments, "--family=exponential", "--json", stdin=data)[1])
    assert (found["failures"], found["suspensions"]) == (3, 1)
    close(found["distribution"]["rate"], 3 / 100, 1e-7)
    assert "Weibull is recommended" in command(*arguments, stdin=data)[1]


def test_version(command):
    assert command("--version") == (0, f"standby-lab {cli.VERSION}\n", "")


@pytest.fixture
def windows_server(monkeypatch):
    """The process that the command starts where it cannot turn into the server itself."""
    server = Mock()
    monkeypatch.setattr(cli, "os", SimpleNamespace(name="nt"))
    monkeypatch.setattr(subprocess, "Popen", Mock(return_value=server))
    return server


def test_on_windows_the_servers_exit_code_is_the_commands(command, windows_server):
    windows_server.wait.return_value = 3
    assert command("--no-browser") == (3, "", "")
    assert "--logger.hideWelcomeMessage=true" in subprocess.Popen.call_args.args[0]


@pytest.mark.parametrize(
    "then", [0, subprocess.TimeoutExpired("streamlit", 5), KeyboardInterrupt], ids=["stops", "hangs", "second Ctrl-C"]
)
def test_ctrl_c_on_windows_is_quiet_and_leaves_no_server(command, windows_server, then):
    windows_server.wait.side_effect = [KeyboardInterrupt, then]
    assert command("--no-browser") == (130, "", "")
    assert [name for name, *_ in windows_server.method_calls] == ["wait", "wait", "kill"]


def test_ctrl_c_while_the_engine_is_imported_is_quiet(command, monkeypatch):
    monkeypatch.delattr(engine, "commands", raising=False)
    monkeypatch.delitem(sys.modules, "engine.commands", raising=False)
    finder = Mock(find_spec=Mock(side_effect=[KeyboardInterrupt, ImportError("half imported")]))
    monkeypatch.setattr(sys, "meta_path", [finder, *sys.meta_path])
    assert command("examples") == (130, "", "")
