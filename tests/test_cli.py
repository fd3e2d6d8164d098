import csv
import json
import subprocess
import sys
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from jsonschema import Draft202012Validator

import cli
import engine
from engine.formats.links import Shared, to_link
from tests.support import DATA, ROOT, close, fault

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


def test_seek_and_sensitivity_give_json(command):
    pumps = engine.example("system-pumps")
    seek = ("seek", "-", "--measure", "mission_reliability", "--target", "99%", "--input", "mission_time", "--json")
    found = json.loads(command(*seek, stdin=pumps.to_json())[1])
    assert found["reached"] is True and "needs “Mission time”" in found["finding"]
    met = engine.solve(pumps.changed({("mission_time",): found["value"]})).measures["mission_reliability"]
    assert 0.99 <= met < 0.99001
    rows = json.loads(command("sensitivity", "-", "--measure", "mttf", "--json", stdin=pumps.to_json())[1])["rows"]
    assert rows[0]["input"] == "units.Duty pump.life.scale"
    status, _, error = command("seek", "-", "--target", "0.99", "--input", "time", stdin=pumps.to_json())
    assert status == 2 and "did you mean 'mission_time'" in error


@pytest.mark.usefixtures("plain_only")
def test_seek_gives_null_where_the_evidence_cannot_tell(command):
    arguments = ("--measure", "mission_unreliability", "--target", "1e-9", "--input", "units.0.life.rate", "--json")
    found = json.loads(command("seek", "-", *arguments, stdin=fault("goal-false-met").to_json())[1])
    assert (found["reached"], found["value"]) == (None, None)


def test_progress_shows_on_a_terminal_only(monkeypatch, capsys):
    monkeypatch.setattr(cli, "_QUIET_SECONDS", 0)
    link = to_link("http://127.0.0.1/shared_spare", Shared(engine.example("shared-spare")))
    for is_terminal in (False, True):
        monkeypatch.setattr(sys.stderr, "isatty", lambda answer=is_terminal: answer)
        assert cli.main(["sensitivity", link]) == 0
        assert ("Working: " in capsys.readouterr().err) is is_terminal


def test_run_loads_only_the_model_that_it_needs(tmp_path):
    (tmp_path / "small.json").write_text(engine.example("shared-spare").to_json())
    program = f"import cli, sys; cli.main(['run', {str(tmp_path / 'small.json')!r}]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True).stdout.split()
    assert "engine.models.shared_spare" in loaded
    assert not {"engine.models.system", "scipy.optimize", "scipy.sparse", "scipy.special", "pandas"} & set(loaded)


def test_the_published_schema_is_current_and_agrees_with_the_reader(command):
    schema = json.loads((ROOT / "docs" / "scenario.schema.json").read_text(encoding="utf-8"))
    assert json.loads(command("schema")[1]) == schema
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema)
    stored = [json.loads(file.read_text()) for file in (DATA / "format-1").glob("*.json") if ".link" not in file.name]
    for case in [*stored, *(each.model_dump(mode="json") for each in engine.examples().values())]:
        validator.validate(case | {"$schema": "scenario.schema.json"})
        engine.parse_scenario(case | {"$schema": "scenario.schema.json"})
    for wrong in ({"scale": -1}, {"family": "gauss"}, {"rate": 1}):
        case = engine.example("system-pumps").to_mapping()
        case["parameters"]["units"][0]["life"] |= wrong
        assert not validator.is_valid(case)
