"""What keeps the package and its docs whole."""

import re
import runpy
import tomllib
from pathlib import Path

import pytest

from landmrv.carbon.methodologies import METHODOLOGIES
from landmrv.carbon.rulings import RULINGS

ROOT = Path(__file__).resolve().parents[1]
IMPORTS = runpy.run_path(str(ROOT / "tools" / "check_imports.py"))
SOURCE = [path for folder in IMPORTS["MAY_IMPORT"] for path in (ROOT / folder).rglob("*.py")]
PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_wheel_lists_every_package():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    assert set(listed) == {"landmrv", *(".".join(("landmrv", *path.parent.relative_to(ROOT).parts)) for path in SOURCE)}


def test_the_import_check_catches_a_wrong_direction(tmp_path):
    (tmp_path / "carbon" / "inner").mkdir(parents=True)
    (tmp_path / "carbon" / "inner" / "a.py").write_text("from ...schema import x\nfrom ... import sql\nimport duckdb\n")
    assert [line.split(":")[1] for line in IMPORTS["violations"](tmp_path)] == ["2", "3"]


def test_the_reference_pages_are_up_to_date():
    for name, content in runpy.run_path(str(ROOT / "tools" / "reference_docs.py"))["pages"]().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == content, "run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(
        r"\]\((?!https?:|#)([^)#\s]+)", re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    )
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in (ROOT / "docs").glob("*.md") if f"(docs/{page.name})" not in readme] == []


def test_every_ruling_that_is_cited_exists():
    text = "\n".join(path.read_text(encoding="utf-8") for path in (*SOURCE, *PAGES))
    cited = set(re.findall(r"(?:[Rr]ulings?|criterios?) ([A-Z]\d+)\b", text))
    assert len(cited) > 20
    assert cited <= set(RULINGS)


def test_every_equation_number_belongs_to_a_term():
    calculation = "\n".join(path.read_text(encoding="utf-8") for path in SOURCE if "methodologies" not in path.parts)
    named = {name for rules in METHODOLOGIES.values() for name in (*rules.references, *rules.misprints)}
    assert [
        name
        for name in named
        if f'"{name.replace(".mean_", ".")}"' not in calculation and f'"{name}"' not in calculation
    ] == []
