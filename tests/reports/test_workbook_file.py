"""The workbook as a file: its formulas' notation and limits, users' text, and its place in a version."""

import json
import re
import shutil

import ironcalc
import openpyxl
import pytest
import tiny
from calculating import settings_for
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from recalculating import Recalculated, summary_of, workbooks
from worked import SIMPLE, TWO_YEARS, inventory

from landmrv.carbon.formula import evaluate
from landmrv.reports.workbook.formulas import spreadsheet_formula

VALUES = [2.5, -3.0, 0.75, 4.0, -1.25]
LEAVES = st.sampled_from([*(["step", index] for index in range(len(VALUES))), -2.0, 3.0, 1e-5])


def operations(inner):
    return st.one_of(
        st.tuples(st.sampled_from(["+", "-", "*", "/", "max", "min"]), inner, inner),
        st.tuples(st.just("^"), inner, st.sampled_from([2.0, 3.0, -1.0])),
        st.tuples(st.sampled_from(["abs", "floor", "ceil"]), LEAVES),
        st.tuples(st.just("if"), st.tuples(st.sampled_from(["<=", ">"]), LEAVES, LEAVES).map(list), inner, inner),
        st.lists(inner, min_size=1, max_size=4).map(lambda terms: ("sum", *terms)),
    ).map(list)


@settings(max_examples=150)
@given(st.recursive(LEAVES, operations, max_leaves=8))
def test_a_spreadsheet_reads_any_formula_as_the_calculation_does(formula):
    model = ironcalc.create("book", "en", "UTC", "en")
    for row, value in enumerate(VALUES, 1):
        model.update_cell_with_number(0, row, 1, value)
    model.update_cell_with_formula(0, 1, 2, "=" + spreadsheet_formula(formula, lambda index: f"A{index + 1}"))
    model.evaluate()
    assume(model.get_cell_value(0, 1, 2) != "#DIV/0!" and abs(evaluate(formula, VALUES)) < 1e12)
    assert model.get_cell_value(0, 1, 2) == pytest.approx(evaluate(formula, VALUES), abs=1e-9)


def test_many_strata_stay_within_excels_limits(tmp_path):
    names = [f"a stratum with a long name {number}." for number in range(130)]
    strata = [{"stratum": name, "activity": "restoration", "area_ha": 10} for name in names]
    rows = inventory(*(("C1", name, [3, 3.1]) for name in names))
    project = settings_for("BCR0007", ["trees"], TWO_YEARS[:1], {"carbon_fraction": 0.5}, **SIMPLE)
    ((path, _),) = workbooks(tmp_path, project, strata=strata, **rows)
    book = Recalculated(path)
    assert "Long sums" in book.book.sheetnames
    assert max(map(len, book.formulas().values())) <= 8192
    assert max(formula.count(",") for formula in book.formulas().values()) < 255
    assert book.disagreements() == []
    assert book.figure("Net of the period") == pytest.approx(3.05 * 1300 * 44 / 12)


def test_users_text_stays_text_and_never_reaches_a_formula(tmp_path):
    names = ["=1+1", "+1+1", "A1", "*", "<r>x</r>", "{=A1}", "http://example.org", "ñ'!\"", "沼"]
    strata = [{"stratum": name, "activity": "restoration", "area_ha": 10 + at} for at, name in enumerate(names)]
    rows = inventory(*(("=C1", name, [3 + at, 3 + at]) for at, name in enumerate(names)))
    rows["trees"] = [{**tree, "species": "=1+1", "tree": "007 <b>&"} for tree in rows["trees"]]
    periods = [("2020-01-01", "2020-12-31", "=C1")]
    project = settings_for("BCR0007", ["trees"], periods, project={"name": "=2+2", "language": "es"}, **SIMPLE)
    ((path, results),) = workbooks(tmp_path, project, strata=strata, **rows)
    book = Recalculated(path)
    assert book.disagreements() == []
    assert book.summary() == pytest.approx(summary_of(results))
    assert book.value("Resumen", 1, 1) == "=2+2"
    assert set(book.column("Parcelas", "Estrato")) == set(names)
    assert set(zip(book.column("Árboles", "Especie"), book.column("Árboles", "Árbol"), strict=True)) == {
        ("=1+1", "007 <b>&")
    }
    assert all(re.fullmatch("[a-z0-9]+_[a-z0-9_]+", name) for name in book.book.defined_names)


def test_the_same_inputs_give_the_same_bytes_in_any_order_of_batches(tmp_path, monkeypatch):
    project = settings_for("BCR0007", ["trees"], TWO_YEARS[:1], **SIMPLE)
    rows = {"strata": [{"stratum": "a", "activity": "restoration", "area_ha": 1}], **inventory(("C1", "a", [3, 4, 5]))}
    ((first, _),) = workbooks(tmp_path / "first", project, **rows)
    monkeypatch.setattr("time.time", lambda: 2e9)
    monkeypatch.setattr(
        "polars.DataFrame.iter_slices", lambda frame, _: (frame[[at]] for at in reversed(range(len(frame))))
    )
    ((second, _),) = workbooks(tmp_path / "second", project, **rows)
    assert first.read_bytes() == second.read_bytes()


def test_a_versions_workbook_follows_a_diameter_as_the_next_run_does(tmp_path):
    folder = tiny.reported_project(tmp_path / "project")
    version = folder / "reports/MP2/v001"
    assert "calculations.xlsx" in json.loads((version / "manifest.json").read_text())["files"]
    book = Recalculated(shutil.copy(version / "calculations.xlsx", tmp_path))
    assert book.figure("Net of the period") == pytest.approx(tiny.MP2_TCO2E)
    # A reader that calculates nothing sees the same.
    assert openpyxl.load_workbook(book.path, data_only=True)["Summary"]["C5"].value == 103
    (stem,) = [
        stem for stem in book.rows("Trees") if (stem["File"].value, stem["Row"].value) == ("inputs/trees.csv", 13)
    ]
    book.change(stem["DBH (cm)"], 14.2)

    correction = "table,record,column,new_value,reason,author\ntrees,C2022/A/3,dbh_cm,14.2,Misread,Field lead\n"
    (folder / "inputs/corrections.csv").write_text(correction)
    assert book.summary() == pytest.approx(summary_of(tiny.run(folder)))
    assert book.figure("Net of the period") != pytest.approx(tiny.MP2_TCO2E)
    corrected = Recalculated(shutil.copy(folder / "reports/MP2/v002/calculations.xlsx", tmp_path))
    assert [note for note in corrected.column("Trees", "Correction") if note] == [
        "DBH: corrected from 14 (Misread; Field lead)"
    ]
