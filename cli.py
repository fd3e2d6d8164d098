"""The standby-lab command."""

import argparse
import io
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

VERSION = "1.0.0"  # pyproject.toml takes it from here
_ROOT = Path(__file__).resolve().parent
_SECONDS_TO_STOP = 5
_QUIET_SECONDS = 0.5  # before progress is shown
_COLUMNS = {
    "time": "the age or date at which a life ends, or its upper bound",
    "status": "failed or suspended",
    "count": "how many units a row stands for",
    "entry": "the age at which watching began",
    "lower": "the last age at which a unit was seen to work",
    "start": "the date, or a clock's reading, at which a unit was new",
    "survivors": "the survivors' ages or dates, where the time column has only the failures'",
    "failed-count": "how many failed, at a row's time or in its demands",
    "suspended-count": "how many were suspended at a row's time",
    "demands": "how many times a start was asked for",
    "id": "the asset, in a log of repeated failures",
}


class _BadInput(Exception):
    """Its message is for the user."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message}\n")


def _times(text: str) -> list[float]:
    if re.search(r",0[0-9]{2}(?![0-9])", text):  # no list has such an item, so the comma groups thousands
        raise argparse.ArgumentTypeError(f"commas separate the times, so write 1000 and not 1,000 in {text[:60]!r}")
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected numbers such as 100,800, not {text[:60]!r}") from None


def _count(text: str) -> int:
    with suppress(ValueError):
        return int(text)
    with suppress(ValueError):
        if float(text).is_integer():
            return int(float(text))
    raise argparse.ArgumentTypeError(f"expected a whole number such as 100000 or 1e6, not {text[:60]!r}")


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
    _add_scenario(run)
    output = run.add_mutually_exclusive_group()
    output.add_argument("--json", dest="output", action="store_const", const="json", help="print everything as JSON")
    output.add_argument("--csv", dest="output", action="store_const", const="csv", help="print the curves as CSV")
    run.set_defaults(output="summary")
    run.add_argument("--times", type=_times, help="such as 100,800 (default: 400 times over the life)")
    run.add_argument("--method", help="auto (default), simulation, or another that applies")
    run.add_argument(
        "--runs", type=_count, help="histories to simulate (default: 100000, or for rare events enough for 1%%)"
    )
    run.add_argument("--seed", type=int, help="seed of the simulation (default: 0)")

    _add_studies(commands)
    commands.add_parser("schema", help="print the JSON Schema of a scenario file")
    examples = commands.add_parser("examples", help="list the examples, or print one as a scenario")
    examples.add_argument("name", metavar="NAME", nargs="?")

    _add_fit(commands.add_parser("fit", help="fit a distribution to life data"))
    return parser


def _add_scenario(command: argparse.ArgumentParser) -> None:
    about = "a scenario, a Galileo .dft file, a dashboard link, or - for standard input"
    command.add_argument("file", metavar="FILE", help=about)
    about = "such as 8760 or '5 years', in place of the file's; a Galileo file has none, and gets 1"
    command.add_argument("--mission-time", help=about)


def _add_studies(commands: "argparse._SubParsersAction[_Parser]") -> None:
    sensitivity = commands.add_parser("sensitivity", help="say which inputs matter most")
    seek = commands.add_parser("seek", help="find the value of an input that meets a target")
    report = commands.add_parser("report", help="print a report as HTML")
    for command in (sensitivity, seek, report):
        _add_scenario(command)
        command.add_argument("--json", action="store_true", help="print JSON")
    for command in (sensitivity, seek):
        command.add_argument("--measure", default="mission_reliability", help="such as mttf (default: %(default)s)")
        command.add_argument("--seed", type=int, default=0, help="seed of any simulation (default: 0)")
    sensitivity.add_argument("--swing", default="0.2", help="how far each input moves (default: 0.2)")
    sensitivity.add_argument("--apart", action="store_true", help="move like units one at a time")
    seek.add_argument("--target", required=True, help="such as 0.99, 99%% or '5 years'")
    seek.add_argument("--input", required=True, metavar="PATH", help="such as mission_time or units.Duty.life.scale")
    seek.add_argument("--like", action="store_true", help="move the same input of like units with it")
    report.add_argument("--title", help="default: the link's, or else the scenario's name")
    report.add_argument("--notes", help="your own words, below the finding")
    report.add_argument("--study", metavar="FILE", action="append", help="a study as JSON; may be repeated")


def _add_fit(fit: argparse.ArgumentParser) -> None:
    fit.add_argument("file", metavar="FILE", help="CSV, TSV, xlsx, xls or ods, or - for standard input")
    fit.add_argument("--family", help="exponential, weibull, gamma, lognormal, normal or rayleigh (default: rank all)")
    fit.add_argument("--json", action="store_true", help="print JSON")
    columns = fit.add_argument_group("columns", "Each is a name, a number from 1, or none.")
    for role, about in _COLUMNS.items():
        columns.add_argument(f"--{role}-column", metavar="COLUMN", help=about)
    columns.add_argument("--ignore-column", metavar="COLUMN", action="append", help="one to pass over; may be repeated")
    meaning = fit.add_argument_group("meaning")
    for status in ("failed", "suspended", "found-failed"):
        about = f"a status that means {status.replace('-', ' ')}; may be repeated"
        meaning.add_argument(f"--{status}", metavar="VALUE", action="append", help=about)
    meaning.add_argument("--failures-found", metavar="WHEN", help="at-once, by-then or since-last")
    meaning.add_argument("--ages", help="cumulative or separate, where an asset has several rows; or totals")
    meaning.add_argument("--as-of", metavar="DATE", help="the date up to which the records are complete")
    meaning.add_argument("--date-order", metavar="ORDER", help="dmy, mdy or ymd")
    meaning.add_argument("--time-unit", metavar="UNIT", help="of the fit, such as hours (default for dates: days)")
    layout = fit.add_argument_group("layout")
    layout.add_argument("--sheet", help="the sheet of a workbook")
    layout.add_argument("--hidden-rows", metavar="WHAT", help="use or skip")
    layout.add_argument("--skip-row", metavar="N", action="append", help="a row to leave out; may be repeated")
    layout.add_argument("--decimal", help="point or comma")
    layout.add_argument("--delimiter", help="tab, semicolon, comma, bar, space or none")
    layout.add_argument("--encoding", help="such as cp1251")


def _read(file: str, most: int) -> bytes:
    """One byte past the limit is enough for the engine to refuse the file."""
    if file == "-":
        return sys.stdin.buffer.read(most + 1)
    try:
        with Path(file).open("rb") as stream:
            return stream.read(most + 1)
    except OSError as error:
        raise _BadInput(f"cannot read {file[:200]!r}: {error.strerror}") from None


@contextmanager
def _progress() -> Iterator[Callable[[float], None] | None]:
    """On a terminal, a line that shows the share done once the work has taken a moment."""
    if not sys.stderr.isatty():
        yield None
        return
    due, shown = time.monotonic() + _QUIET_SECONDS, ""

    def show(share: float) -> None:
        nonlocal due, shown
        if time.monotonic() >= due:
            due, shown = time.monotonic() + _QUIET_SECONDS / 5, f"Working: {share:4.0%}" if share else "Working      "
            print(f"\r{shown}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if shown:
            print(f"\r{' ' * len(shown)}\r", end="", file=sys.stderr, flush=True)


def _report(args: argparse.Namespace, progress: Callable[[float], None] | None) -> str:
    sys.path.insert(0, str(_ROOT))  # the pages know the engine as `engine`
    from engine import commands
    from pages.report.command import report_text

    def read(file: str) -> bytes | str:
        return file if commands.is_link(file) else _read(file, commands.MOST_FILE_BYTES)

    try:
        return report_text(read(args.file), [*map(read, args.study or ())], vars(args), progress)
    except commands.InputError as error:
        raise _BadInput(error) from None


def _answer(args: argparse.Namespace, progress: Callable[[float], None] | None) -> str:
    if args.command == "report":
        return _report(args, progress)
    # Late, so that --help is quick; and under one name: `engine` in a checkout, `standby_lab.engine` installed.
    if TYPE_CHECKING or not __package__:
        from engine import commands
    else:
        from .engine import commands

    try:
        if args.command == "examples":
            return commands.list_examples(args.name)
        if args.command == "schema":
            return commands.schema()
        if args.command == "fit":
            return commands.fit(_read(args.file, commands.most_life_data_bytes()), args.family, args.json, vars(args))
        content = args.file if commands.is_link(args.file) else _read(args.file, commands.MOST_FILE_BYTES)
        if args.command != "run":
            return commands.study(content, vars(args), progress)
        options = {name: getattr(args, name) for name in ("times", "mission_time", "method", "runs", "seed")}
        text, warnings = commands.run(content, args.output, progress=progress, **options)
    except commands.InputError as error:
        raise _BadInput(error) from None
    sys.stderr.writelines(f"standby-lab: warning: {warning}\n" for warning in warnings)
    return text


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
        with _progress() as progress:
            text = _answer(args, progress)
        sys.stdout.write(text)
        sys.stdout.flush()
    except _BadInput as error:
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
