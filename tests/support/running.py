"""Run the command line in this process, on scratch copies of the cases."""

import json
import shutil
from pathlib import Path

from typer.testing import CliRunner

from landmrv.cli.main import app

CASES = Path(__file__).resolve().parents[1] / "cases"


def landmrv(*args):
    """(exit code, standard output, standard error). An exception that no command handles fails the test."""
    result = CliRunner().invoke(app, [str(arg) for arg in args], catch_exceptions=False, env={"COLUMNS": "200"})
    return result.exit_code, result.stdout, result.stderr


def answer(*args):
    """The JSON document of a command that must succeed."""
    code, out, err = landmrv(*args, "--json")
    assert code == 0, err
    return json.loads(out)


def copy_case(name, tmp_path):
    """A writable copy of a folder of tests/cases, or of any project folder given by its path."""
    source = CASES / name
    target = tmp_path / source.name
    shutil.copytree(source, target, copy_function=shutil.copyfile, ignore=shutil.ignore_patterns("expected.json"))
    for folder in (target, *(path for path in target.rglob("*") if path.is_dir())):
        folder.chmod(0o755)
    return target


def edit(path, old, new):
    """Replace the first `old` in a file, which must hold it."""
    text = path.read_text(encoding="utf-8")
    assert old in text, f"{old!r} is not in {path.name}"
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
