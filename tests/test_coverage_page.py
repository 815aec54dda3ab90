"""docs/coverage.md names only what exists, and leaves out nothing that the texts number."""

import ast
import re
from functools import cache
from pathlib import Path

import pytest

DOCS = Path(__file__).resolve().parents[1] / "docs"
PAGE = (DOCS / "coverage.md").read_text(encoding="utf-8")
LINKED_NAME = r"\[`(\w+)`\]\(([^)]+)\)"

# The number of equations and of tables in each text, and the innermost sections of its monitoring chapters.
NUMBERED = {
    "BCR0001": (25, 12, "16.1 16.2 16.3 16.4 16.5.1 16.5.2 16.5.3 " + " ".join(f"16.3.1.{n}" for n in range(1, 9))),
    "BCR0003": (0, 5, "13.1.1 13.1.2 13.1.3 13.1.4.1 13.1.4.2 13.1.4.3 13.2.1 13.2.2"),
    "BCR0004": (0, 9, "17.1 17.2 18.1 18.2 18.3 18.4 18.5.1 18.5.2 18.5.3 18.6 18.7 19.1 19.2"),
    "BCR0007": (35, 11, "10 11 13"),
}


@cache
def defined_in(path):
    names = set()
    for node in ast.parse(path.read_text(encoding="utf-8")).body if path.is_file() else ():
        targets = node.targets if isinstance(node, ast.Assign) else [getattr(node, "target", node)]
        names |= {getattr(target, "id", None) or getattr(target, "name", None) for target in targets}
    return names


def missing_names(page):
    unlinked = re.findall(r"`([^`]+)`", re.sub(LINKED_NAME, "", page))
    return unlinked + [name for name, path in re.findall(LINKED_NAME, page) if name not in defined_in(DOCS / path)]


def rows_of(methodology):
    part = PAGE.split(f"## {methodology}\n")[1].split("\n## ")[0]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in part.splitlines() if line.startswith("|")][2:]


def places_in(cell):
    """`16.2, Table 5, 7–8` is section 16.2 and three tables."""
    kind = ""
    for part in cell.split(", "):
        if named := re.match(r"(Eq\.|Table) ", part):
            kind, part = named[0], part[named.end() :]
        if span := re.fullmatch(r"(\d+)–(\d+)", part):
            yield from (f"{kind}{number}" for number in range(int(span[1]), int(span[2]) + 1))
        else:
            yield part if "." in part else kind + part


def test_every_name_exists():
    assert missing_names(PAGE) == []


def test_a_name_that_does_not_exist_is_caught():
    page = "[`issue`](../carbon/credits.py) [`mint`](../carbon/credits.py) [`issue`](../carbon/gone.py) `loose`"
    assert missing_names(page) == ["loose", "mint", "issue"]


@pytest.mark.parametrize("methodology", NUMBERED)
def test_everything_numbered_has_code_and_a_test_or_a_reason(methodology):
    equations, tables, sections = NUMBERED[methodology]
    wanted = [f"Eq. {n + 1}" for n in range(equations)] + [f"Table {n + 1}" for n in range(tables)] + sections.split()
    rows = rows_of(methodology)
    listed = {place for row in rows for place in places_in(row[0])}
    assert [place for place in wanted if place not in listed] == []
    unanswered = [
        place for place, _, code, test in rows if not (code.startswith("None: ") or (code and "`test_" in test))
    ]
    assert unanswered == []
