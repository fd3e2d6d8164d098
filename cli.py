"""The standby-lab command."""

import argparse
import dataclasses
import io
import json
import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

VERSION = "1.0.0"  # pyproject.toml takes it from here
_ROOT = Path(__file__).resolve().parent
_SECONDS_TO_STOP = 5


def _engine(module: str = "") -> Any:
    """Import late, and under one name: `engine` in a checkout, `standby_lab.engine` installed."""
    return import_module(".".join(filter(None, [__package__, "engine", module])))


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message}\n")


def _times(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected numbers such as 100,800, not {text[:60]!r}") from None


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"expected a number from 1 to 65535, not {text[:60]!r}")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="standby-lab", description="Without a command, opens the dashboard.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {VERSION}")
    parser.add_argument("--port", type=_port, help="default: 8501, or the next free one")
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    run = commands.add_parser("run", help="solve a scenario")
    run.add_argument(
        "file", metavar="FILE", help="a scenario, a Galileo .dft file, a dashboard link, or - for standard input"
    )
    output = run.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print everything as JSON")
    output.add_argument("--csv", action="store_true", help="print the curves as CSV")
    run.add_argument("--times", type=_times, help="such as 100,800 (default: 400 times over the life)")
    run.add_argument("--mission-time", type=float, help="in place of the file's; a Galileo file has none, and gets 1")
    run.add_argument("--method", help="auto (default), simulation, or another that applies")
    run.add_argument("--runs", type=int, help="histories to simulate (default: 100000)")
    run.add_argument("--seed", type=int, help="seed of the simulation (default: 0)")
    run.set_defaults(action=_run)

    examples = commands.add_parser("examples", help="list the examples, or print one as a scenario")
    examples.add_argument("name", metavar="NAME", nargs="?")
    examples.set_defaults(action=_examples)

    fit = commands.add_parser("fit", help="fit a distribution to life data")
    fit.add_argument("file", metavar="FILE", help="CSV, TSV or xlsx, or - for standard input")
    fit.add_argument("--family", help="exponential, weibull, gamma, lognormal, normal or rayleigh (default: rank all)")
    fit.add_argument("--json", action="store_true", help="print JSON")
    for role in ("time", "status", "count"):
        fit.add_argument(
            f"--{role}-column", metavar="COLUMN", help="its name, or its number from 1" + "; or none" * (role != "time")
        )
    for status in ("failed", "suspended"):
        fit.add_argument(
            f"--{status}", metavar="VALUE", action="append", help=f"a status that means {status}; may be repeated"
        )
    fit.add_argument("--sheet", help="the sheet of a workbook")
    fit.add_argument("--decimal", help="point or comma")
    fit.add_argument("--delimiter", help="tab, semicolon, comma, bar, space or none")
    fit.add_argument("--encoding", help="such as cp1251")
    fit.set_defaults(action=_fit)
    return parser


def _read(file: str, most: int) -> bytes:
    """One byte past the limit is enough for the engine to refuse the file."""
    if file == "-":
        return sys.stdin.buffer.read(most + 1)
    try:
        with Path(file).open("rb") as stream:
            return stream.read(most + 1)
    except OSError as error:
        raise _engine().InputError(f"cannot read {file[:200]!r}: {error.strerror}") from None


def _run(args: argparse.Namespace) -> str:
    engine = _engine()
    linked = _engine("links").is_link(args.file)
    notes: list[str] = []
    content = args.file if linked else _read(args.file, _engine("scenario").MOST_FILE_BYTES)
    scenario = engine.read_scenario(content, notes.append)
    if args.mission_time is not None:
        scenario = scenario.changed({("mission_time",): args.mission_time})
    result = engine.solve(scenario, args.times, args.method, args.runs, args.seed)
    result = dataclasses.replace(result, warnings=(*notes, *result.warnings))
    if args.json:
        return json.dumps(result.to_mapping(), allow_nan=False) + "\n"
    if args.csv:
        sys.stderr.writelines(f"standby-lab: warning: {warning}\n" for warning in result.warnings)
        return str(_engine("summary").result_csv(result))
    return str(_engine("summary").summary_text(scenario, result))


def _examples(args: argparse.Namespace) -> str:
    if args.name is not None:
        return str(_engine().example(args.name).to_json())
    rows = [[key, scenario.model, scenario.name] for key, scenario in _engine().examples().items()]
    return "\n".join(_engine("summary").aligned(rows)) + "\n"


def _fit(args: argparse.Namespace) -> str:
    life_data, report = _engine("life_data"), _engine("life_data.report")
    given = {field.name: getattr(args, field.name) for field in dataclasses.fields(life_data.Options)}
    options = life_data.Options(**given | {name: tuple(given[name] or ()) for name in ("failed", "suspended")})
    content = _read(args.file, _engine("life_data.sheets").MOST_BYTES)
    try:
        data = life_data.interpret(life_data.read_table(content, options), options)
    except life_data.Question as question:
        raise _engine().InputError(f"{question}, with --{question.option.replace('_', '-')}") from None
    if args.json:
        return json.dumps(report.fit_mapping(data, args.family), allow_nan=False) + "\n"
    return str(report.fit_text(data, args.family))


def _dashboard(args: argparse.Namespace) -> int:
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(_ROOT / "app.py")]
    command += [f"--server.address={args.host}", "--browser.gatherUsageStats=false"]
    command += ["--logger.hideWelcomeMessage=true"]  # for that message Streamlit looks up this machine's addresses
    command += [f"--server.port={args.port}"] if args.port else []
    command += ["--server.headless=true"] if args.no_browser else []
    if os.name == "posix":
        os.execv(sys.executable, command)  # so that a signal to this process reaches the server
    server = subprocess.Popen(command)
    try:
        return server.wait()
    except KeyboardInterrupt:
        with suppress(subprocess.TimeoutExpired):
            server.wait(_SECONDS_TO_STOP)  # the console has sent it Ctrl-C too
        raise
    finally:
        server.kill()  # does nothing once it has stopped


def _command(args: argparse.Namespace) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # Windows pipes default to a code page
    try:
        sys.stdout.write(args.action(args))
        sys.stdout.flush()
    except ValueError as error:  # naming InputError here would import the engine again after a Ctrl-C in its import
        if not isinstance(error, _engine().InputError):
            raise
        print(f"standby-lab: error: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # the reader has all it wants
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    try:
        args = _parser().parse_args(argv)
        return _dashboard(args) if args.command is None else _command(args)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
