import ast
import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

import cli
import engine
from tests.support import ROOT, close


@pytest.mark.parametrize("path", sorted((ROOT / "engine").rglob("*.py")), ids=lambda path: str(path.relative_to(ROOT)))
def test_the_engine_is_pure(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import) or (isinstance(node, ast.ImportFrom) and not node.level):
            modules = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
            banned = {"streamlit", "plotly", "pages", "engine", "os", "pathlib", "random"}
            assert not banned & {module.split(".")[0] for module in modules}
        assert not isinstance(node, ast.Global)
        assert not (isinstance(node, ast.Name) and node.id in ("print", "open"))
        # The warning filters belong to the whole process, so changing them is not safe among threads.
        assert not (isinstance(node, ast.Attribute) and node.attr in ("catch_warnings", "simplefilter"))


def test_the_wheel_is_one_package_that_works_from_any_folder(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".venv", ".git", "build", "*.egg-info", "*cache*"))
    subprocess.run([sys.executable, "-m", "build", "-wn", "-o", tmp_path, source], check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert [path.name for path in site.iterdir() if path.suffix != ".dist-info"] == ["standby_lab"]
    assert (site / f"standby_lab-{cli.VERSION}.dist-info").exists()
    for file in (
        ".streamlit/config.toml",
        "docs/models/terms.md",
        "pages/drawing/assets/style.css",
        "pages/drawing/assets/icon.svg",
    ):
        assert (site / "standby_lab" / file).exists()
    sources = [path.relative_to(ROOT) for top in ("engine", "pages") for path in (ROOT / top).rglob("*.py")]
    assert [path for path in sources if not (site / "standby_lab" / path).exists()] == []
    assert not (site / "standby_lab" / "tests").exists()
    program = "import sys; from standby_lab import cli; cli.main(); "
    program += "assert 'site' in cli.__file__ and 'engine' not in sys.modules"

    def printed(program, *arguments):
        return subprocess.run(
            [sys.executable, "-c", program, *arguments],
            input=engine.example("shared-spare").to_json(),
            env=os.environ | {"PYTHONPATH": str(site)},
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
            check=True,
        ).stdout

    close(json.loads(printed(program, "run", "-", "--json"))["measures"]["mttf"], 1900.215587, 1e-8)
    assert "<h2>Assumptions</h2>" in printed("from standby_lab import cli; cli.main()", "report", "-")
