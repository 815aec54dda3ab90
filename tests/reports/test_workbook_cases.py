"""IronCalc, from the formulas alone, against each case's independent figures and against a changed input."""

import json
import re

import pytest
from calculating import CASES, calculate, case
from recalculating import Recalculated, summary_of, workbooks


@pytest.fixture(params=[*sorted(folder.name for folder in CASES.iterdir()), "terraba"])
def folder(request):
    return request.getfixturevalue("shared") / "cases/terraba" if request.param == "terraba" else CASES / request.param


def with_cell(text, row, column, value):
    lines = [line.split(",") for line in text.splitlines()]
    lines[row - 1][lines[0].index(column)] = str(value)
    return "\n".join(map(",".join, lines))


def test_the_formulas_reach_the_figures_and_follow_a_changed_input(folder, tmp_path):
    settings, rows = case(folder)
    expected = json.loads((folder / "expected.json").read_text())
    for path, results in workbooks(tmp_path, settings, **rows):
        book = Recalculated(path)
        assert book.summary() == pytest.approx(summary_of(results), rel=1e-10, abs=1e-7)
        assert book.figure("Net of the period") == pytest.approx(expected[results.period]["net_tco2e"], rel=1e-7)
    assert book.disagreements() == []

    if "trees" in rows:
        stem = [stem for stem in book.rows("Trees") if stem["Dry mass (kg)"].value][-1]
        table, column, row, cell = "trees", "dbh_cm", stem["Row"].value, stem["DBH (cm)"]
    else:
        cell = book.named("cover_closing_ha_grassland_project")
        table, column, row = "land_cover", "natural_ha", int(re.search(r"row (\d+)", cell.offset(column=3).value)[1])
    book.change(cell, cell.value + 9)
    changed = calculate(settings, **rows | {table: with_cell(rows[table], row, column, cell.value + 9)}).figures
    assert changed.credits != results.credits
    assert book.summary() == pytest.approx(summary_of(changed), rel=1e-10, abs=1e-7)
