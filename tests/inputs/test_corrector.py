import polars as pl
import pytest
from checking import make_settings, typed

from landmrv.inputs.corrections import Corrector
from landmrv.schema.findings import Finding
from landmrv.schema.tables import TABLES
from landmrv.schema.text import Text

STEMS = [{"campaign": "C1", "plot": "A/1", "tree": tag, "dbh_cm": 120, "height_m": 9} for tag in ("1", "2", "2")]


def corrector(*rows):
    written = [{"table": "trees", "record": "C1/A/1/1", "reason": "Typo", "author": "Data lead", **row} for row in rows]
    frame = typed("corrections", written).with_columns(file=pl.lit("inputs/corrections.csv"), sheet=None)
    return Corrector(frame, make_settings().reading)


def correct(*rows, table="trees", records=STEMS, findings=()):
    tool = corrector(*rows)
    done = tool.apply(TABLES[table], typed(table, records), findings, file=f"inputs/{table}.csv", sheet=None)
    return done, tool.problems(done.applied)


def test_a_value_is_replaced_and_the_old_one_is_listed():
    done, problems = correct({"table": "Árboles", "column": "DAP", "new_value": "12.5"}, {"column": "height_m"})
    assert done.records.select("dbh_cm", "height_m").rows() == [(12.5, None), (120, 9), (120, 9)]
    assert [(each.column, each.old_value, each.new_value, each.row) for each in done.applied] == [
        ("dbh_cm", "120", "12.5", 2),
        ("height_m", "9", None, 2),
    ]
    assert problems == []


@pytest.mark.parametrize(("column", "dbh_cm"), [("CAP", 19.99986), ("cap (mm)", 1.999986), ("DAP (mm)", 6.28314)])
def test_a_value_may_be_given_as_the_form_has_it(column, dbh_cm):
    done, problems = correct({"column": column, "new_value": "62.8314"})
    assert (done.records["dbh_cm"][0], problems) == (pytest.approx(dbh_cm), [])
    assert correct({"column": "DAP (kg)", "new_value": "3"})[1][0].code == "correction_unusable"


def test_one_of_two_duplicates_is_withdrawn_or_renamed_by_its_row():
    done, problems = correct({"record": "C1/A/1/2", "column": "registro", "row": 4})
    assert (done.records["source_row"].to_list(), problems) == ([2, 3], [])
    done, problems = correct({"record": "C1/A/1/2", "column": "tree", "new_value": "3", "row": 4})
    assert (done.records["tree"].to_list(), problems) == (["1", "2", "3"], [])


def test_keys_with_numbers_dates_and_categories():
    layers = [{"campaign": "C1", "plot": "A", "core": "1", "top_cm": top, "carbon_pct": 9} for top in (0, 7.5)]
    rows = [
        {"table": "soil", "record": f"C1/A/1/{top}", "column": "carbon_pct", "new_value": "2"} for top in ("0.0", "7.5")
    ]
    assert correct(*rows, table="soil", records=layers)[0].records["carbon_pct"].to_list() == [2, 2]
    cover = [{"zone": "project", "stratum": "s", "date": "2020-01-01", "natural_ha": 5}]
    row = {"table": "land_cover", "record": "project/s/2020-01-01", "column": "date", "new_value": "2024-01-01"}
    done, problems = correct(row, table="land_cover", records=cover)
    assert ([each.date.year for each in done.applied], problems) == ([2020, 2024], [])


def test_a_corrected_cell_is_no_longer_unreadable():
    words = Text.verbatim("")
    findings = [Finding("unreadable", "error", words, words, row=row, column="dbh_cm") for row in (2, 3)]
    assert correct({"column": "dbh_cm", "new_value": "12"}, findings=findings)[0].findings == findings[1:]


@pytest.mark.parametrize(
    ("rows", "code", "column"),
    [
        ([{"table": "tres", "column": "dbh_cm"}], "correction_unusable", "table"),
        ([{"column": "colour"}], "correction_unusable", "column"),
        ([{"column": "dbh_cm", "new_value": "twelve"}], "correction_unusable", "new_value"),
        ([{"column": "record", "new_value": "12"}], "correction_unusable", "new_value"),
        ([{"record": "C1/A/1/9", "column": "dbh_cm"}], "correction_unmatched", "record"),
        ([{"column": "dbh_cm", "row": 3}], "correction_unmatched", "record"),
        ([{"record": "C1/A/1/2", "column": "dbh_cm"}], "correction_ambiguous", "record"),
        ([{"column": "dbh_cm", "row": 2}, {"column": "DAP"}], "correction_ambiguous", "column"),
    ],
)
def test_a_correction_that_cannot_be_applied_is_an_error(rows, code, column):
    [problem] = correct(*rows)[1]
    assert (problem.code, problem.severity, problem.column) == (code, "error", column)
    assert (problem.file, problem.row) == ("inputs/corrections.csv", len(rows) + 1)


def test_the_digest_follows_content_and_not_order():
    first, second, trees = {"column": "dbh_cm", "new_value": "12"}, {"column": "height_m"}, TABLES["trees"]
    assert corrector(first, second).digest(trees) == corrector(second, first).digest(trees)
    assert corrector(first).digest(trees) != corrector({**first, "reason": "Another"}).digest(trees)
    assert corrector(first).digest(TABLES["soil"]) == ""
