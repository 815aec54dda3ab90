"""Great Expectations judges every record, by the declarations and by the user's own expectations."""

import polars as pl
import pytest
from checking import make_settings, typed
from pydantic import ValidationError

from landmrv.expectations import engine
from landmrv.expectations.suites import ValueRule
from landmrv.schema.findings import MAX_LISTED
from landmrv.schema.tables import TABLES
from landmrv.tasks.checks import check_source, suite_digest

STEM = {"campaign": "C1", "plot": "A", "tree": "1", "species": "Inga edulis", "dbh_cm": 20, "height_m": 15}


def check(rows, *own, table="trees", batch=2):
    settings = make_settings(checks={"expectations": [{"table": table, **each} for each in own]})
    records = typed(table, rows)
    return check_source(TABLES[table], lambda: records.iter_slices(batch), settings)


def test_limits_themselves_pass():
    assert check([STEM, {**STEM, "dbh_cm": 500, "height_m": 0, "wood_density": 0.05}]) == []


def test_every_fault_of_every_batch_is_reported_at_once():
    faults = [{"dbh_cm": 0}, {"plot": None}, {"status": "ill"}, {"dbh_cm": 500.1}, {"dbh_cm": 45_000}]
    found = check([STEM, STEM, STEM, *({**STEM, **fault} for fault in faults)])
    assert sorted((each.row, each.column, each.code) for each in found) == [
        (5, "dbh_cm", "out_of_range"),
        (6, "plot", "value_required"),
        (7, "status", "not_a_choice"),
        (8, "dbh_cm", "out_of_range"),
        (9, "dbh_cm", "number_became_date"),
    ]


def test_a_column_in_another_unit_says_how_to_name_it():
    [found] = check([{**STEM, "dbh_cm": value} for value in (150, 220, 2350)])
    assert found.message.en == "2350 is above the limit of 500 cm."
    assert "«DAP (mm)»" in found.fix.es


def test_a_blank_column_is_one_finding():
    [found] = check([{**STEM, "tree": None}] * 5)
    assert (found.code, found.count) == ("column_blank", 5)


def test_a_flood_is_counted_in_full():
    found = check([{**STEM, "wood_density": 600 + n} for n in range(MAX_LISTED + 50)], batch=4000)
    assert (len(found), sum(each.count for each in found)) == (MAX_LISTED + 1, MAX_LISTED + 50)


@pytest.mark.parametrize(
    ("column", "kind", "arguments", "offending"),
    [
        ("dbh_cm", "column_values_to_be_between", {"min_value": 10}, 9.9),
        ("species", "column_values_to_be_in_set", {"value_set": ["Inga edulis"]}, "Pinus patula"),
        ("dbh_cm", "column_values_to_not_be_in_set", {"value_set": [99]}, 99),
        ("height_m", "column_values_to_not_be_null", {}, None),
        ("habit", "column_values_to_be_null", {}, "palm"),
        ("tree", "column_values_to_match_regex", {"regex": r"^\d+$"}, "1b"),
        ("species", "column_values_to_not_match_regex", {"regex": "indet"}, "Inga indet"),
        ("plot", "column_value_lengths_to_be_between", {"max_value": 3}, "ABCD"),
        ("dbh_cm", "column_pair_values_a_to_be_greater_than_b", {"other_column": "height_m"}, 15),
    ],
)
def test_own_expectations(column, kind, arguments, offending):
    own = {"column": column, "type": f"expect_{kind}", "reason": "Our {protocol}.", **arguments}
    [found] = check([STEM, {**STEM, column: offending}, STEM], own)
    assert (found.row, found.column, found.severity, found.code) == (3, column, "warning", f"expect_{kind}")
    assert found.fix.en.endswith("Our {protocol}.")


def test_an_expectation_can_be_an_error_in_one_campaign():
    own = {"column": "height_m", "type": "expect_column_values_to_be_between", "max_value": 10}
    [found] = check([STEM, {**STEM, "campaign": "C2"}], {**own, "where": {"campaign": "C2"}, "severity": "error"})
    assert (found.row, found.severity) == (3, "error")
    with_it = make_settings(checks={"expectations": [{"table": "trees", **own}]})
    assert suite_digest(TABLES["trees"], with_it) != suite_digest(TABLES["trees"], make_settings())


def test_an_expectation_on_dates():
    own = {"column": "date", "type": "expect_column_values_to_be_between", "min_value": "2021-01-01"}
    rows = [
        {"campaign": "C1", "plot": "A", "stratum": "s", "area_m2": 9, "date": day}
        for day in ("2021-01-01", "2020-12-31", None)
    ]
    assert [each.row for each in check(rows, own, table="plots")] == [3]


def test_an_expectation_that_cannot_run_is_neither_a_pass_nor_bad_data():
    [found] = check([STEM], {"column": "tree", "type": "expect_column_values_to_match_regex", "regex": "(a"})
    assert (found.code, found.file, found.column) == ("expectation_unusable", "project.toml", "checks.expectations.0")
    rule = ValueRule("expect_column_values_to_be_between", ("name",), {"min_value": 1})
    with pytest.raises(engine.ExpectationCrashed):
        engine.failing({rule: pl.DataFrame({"name": ["text"]})})


@pytest.mark.parametrize(
    ("checks", "complaint"),
    [
        (
            {"expectations": [{"table": "trees", "column": "dap", "type": "expect_column_values_to_be_null"}]},
            "no column",
        ),
        (
            {"expectations": [{"table": "trees", "column": "dbh_cm", "type": "expect_column_values_to_be_between"}]},
            "needs",
        ),
        ({"not_on_forms": ["trees.dbh_cm"]}, "cannot be left out"),
    ],
)
def test_settings_that_make_no_sense_are_refused(checks, complaint):
    with pytest.raises(ValidationError, match=complaint):
        make_settings(checks=checks)
