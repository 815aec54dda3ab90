import datetime as dt
import io
import re
import zipfile
from decimal import Decimal

import openpyxl
import polars as pl
import pytest
from reading import parquet, settings_with, workbook

from landmrv.inputs.reader import read_as
from landmrv.schema.tables import TABLES

HEAD = ["campaña", "parcela", "árbol", "DAP (cm)"]
TREES = [HEAD, ["C1", "01", 1.0, 12.5]]
PLOTS = [["campaign", "plot", "stratum", "area_m2", "date"], ["C1", "01", "S", 1.234, dt.date(2024, 3, 4)]]


def rewritten(content, change):
    """The workbook with its first sheet's XML changed."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return stream.getvalue()


@pytest.mark.parametrize("options", [{}, {"date_1904": True}, {"constant_memory": True, "in_memory": False}])
def test_sheets_named_for_tables(read, options):
    content = workbook({"Árboles": TREES, "PARCELAS 2024": PLOTS, "Hoja3": []}, **options)
    result = read("campo.xlsx", content, '[reading]\ndecimal = ","')
    assert result.tables["trees"].select("plot", "tree", "dbh_cm").rows() == [("01", "1", 12.5)]
    assert result.tables["plots"].select("area_m2", "date").rows() == [(1.234, dt.date(2024, 3, 4))]
    assert result.findings == []


def test_every_sheet_of_a_workbook_named_for_a_table(read):
    result = read("arboles.xlsx", workbook({"Léame": [["Notas de campo"]], "2021": TREES, "2022": TREES}))
    assert result.records.height == 2
    assert [(each.code, each.sheet) for each in result.findings] == [("unmatched_input", "Léame")]


def test_a_sheet_of_records_with_no_known_name_is_an_error_until_it_is_listed(read):
    content = workbook({"plots": PLOTS, "Brigada 2": TREES})
    assert [(each.code, each.sheet) for each in read("a.xlsx", content).findings] == [
        ("unmatched_records", "Brigada 2")
    ]
    assert read("a.xlsx", content, '[reading]\nignore_sheets = ["brigada*"]').findings == []


@pytest.mark.parametrize(("name", "sheet"), [("remediciones/trees.xlsx", "1"), ("trees.xlsx", "remeasurements")])
def test_remeasurements_are_never_taken_for_trees(read, name, sheet):
    assert list(read(name, workbook({sheet: TREES})).tables) == ["remeasurements"]


def test_a_table_away_from_the_corner(read):
    rows = [[], [None, None, "Inventario"], [], *([None, None, *row] for row in (*TREES, [], ["C1", "01", 2, "x"]))]
    result = read("trees.xlsx", workbook({"Hoja1": rows}))
    assert (result["source_row"], result["plot"]) == ([5, 7], ["01", "01"])
    assert 'inputs/trees.xlsx, sheet "Hoja1", row 7, column "DAP (cm)"' in result.text


def test_numbers_keep_their_digits_and_text_numbers_are_read(read):
    cells = [0.123456789012345, 0.1 + 0.2, "12,5", 1.234, (7.26, "0.0")]
    result = read("trees.xlsx", workbook({"a": [HEAD, *(["C", "P", 1.1, cell] for cell in cells)]}))
    assert (result["dbh_cm"], set(result["tree"])) == ([0.123456789012345, 0.3, 12.5, 1.234, 7.26], {"1.1"})


@pytest.mark.parametrize("header", ["carbon_pct", "carbono (fracción)"])
def test_a_percentage_is_what_the_cell_shows(read, header):
    rows = [["campaign", "plot", "core", "depth", header], ["C", "P", 1, "0-30", (0.0899, "0.00%")]]
    rows.append(["C", "P", 2, "0-30", (0.07, "0.0 %")])
    assert read("soil.xlsx", workbook({"a": rows}))["carbon_pct"] == [8.99, 7]


def test_a_percent_sign_that_is_only_decoration(read):
    rows = [["campaign", "plot", "core", "depth", "carbon_pct"], ["C", "P", 1, "0-30", (8.99, '0.00"%"')]]
    assert read("soil.xlsx", workbook({"a": rows}))["carbon_pct"] == [8.99]


def test_values_that_excel_turned_into_dates(read):
    day = (dt.date(2024, 5, 12), "d-mmm")
    result = read("trees.xlsx", workbook({"a": [HEAD, ["C", "P", 1, day], ["C", day, 2, 9]]}))
    assert sorted(result.places) == [("turned_into_date", 2, "dbh_cm"), ("turned_into_date", 3, "plot")]
    assert (result["dbh_cm"], result["plot"]) == ([None, 9], ["P", None])


def test_formulas(read):
    def add(sheet):
        for row, value in enumerate([25, "#DIV/0!", "#N/A", 0], 1):
            sheet.write_formula(row, 3, "=5*5", value=value)

    result = read("trees.xlsx", workbook({"a": [HEAD, *[["C", "P", 1]] * 4]}, add))
    assert result["dbh_cm"] == [25, None, None, None]
    assert [place[:2] for place in result.places] == [
        ("formula_error", 3),
        ("formula_error", 4),
        ("uncomputed_formula", 5),
    ]


def test_a_formula_saved_with_no_result_is_no_blank(read):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in (HEAD, ["C", "P", 1, 4], ["C", "P", 2, "=100/PI()"]):
        book.active.append(row)
    book.save(stream)
    assert read("trees.xlsx", stream.getvalue()).places == [("uncomputed_formula", 3, "dbh_cm")]


def test_merged_cells(read):
    def merge(sheet):
        for column, name in enumerate(HEAD[:3]):
            sheet.merge_range(0, column, 1, column, name)
        sheet.merge_range(2, 1, 4, 1, "P1")
        sheet.merge_range(3, 3, 4, 3, 20)

    rows = [[None, None, None, "Medidas"], [None, None, None, "DAP"], *(["C", None, n, 9] for n in (1, 2, 3))]
    result = read("trees.xlsx", workbook({"a": rows}, merge))
    assert (result["plot"], result["dbh_cm"]) == (["P1"] * 3, [9, 20, None])
    assert result.places == [("merged_measurement", 5, "dbh_cm")]


def test_a_hidden_sheet_is_read_with_a_warning(read):
    content = workbook({"old": TREES, "new": TREES}, lambda sheet: sheet.hide())
    book, stream = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    book["new"].sheet_state = "hidden"
    book.save(stream)
    assert read("trees.xlsx", stream.getvalue()).codes == ["hidden_sheet"]


def test_cells_that_leave_out_their_position(read):
    content = rewritten(workbook({"a": TREES}), lambda xml: re.sub(rb' r="\w+"', b"", xml))
    assert read("trees.xlsx", content).records.select("source_row", "dbh_cm").rows() == [(2, 12.5)]


def test_a_workbook_is_known_by_its_bytes(read):
    assert read("trees.csv", workbook({"a": TREES}))["dbh_cm"] == [12.5]
    assert read("trees.xlsx", b"\xd0\xcf\x11\xe0 protected").codes == ["damaged_file"]


def test_workbook_limits(read):
    far = workbook({"a": TREES}, lambda sheet: sheet.write(1_000_000, 900, "x"))
    padded = rewritten(workbook({"a": TREES}), lambda xml: xml + b" " * 25_000_000)
    assert read("trees.xlsx", far).codes == read("trees.xlsx", padded).codes == ["over_limit"]


def test_parquet_types(read):
    frame = pl.DataFrame(
        {
            "Campaña": pl.Series(["C1", "C1"], dtype=pl.Categorical),
            "plot": [1.0, 2.5],
            "stratum": [7, 8],
            "area (ha)": [Decimal("1.234"), None],
            "lat": pl.Series([4.3, float("nan")], dtype=pl.Float32),
            "lon": [-74.125, float("inf")],
            "date": [dt.datetime(2024, 3, 4, 23), None],
            "photos": [[1], [2]],
        }
    )
    result = read("plots.parquet", parquet(frame))
    assert result.records.drop("soil_unit").rows() == [
        (2, "C1", "1", "7", 12340, dt.date(2024, 3, 4), 4.3, -74.125),
        (3, "C1", "2.5", "8", None, None, None, None),
    ]
    assert result.codes == ["unknown_column", "not_a_number"]


def test_a_parquet_column_of_lists_is_refused(read):
    frame = pl.DataFrame({"campaign": ["C"], "plot": ["P"], "tree": ["1"], "dbh_cm": [[1.0, 2.0]]})
    assert read("trees.parquet", parquet(frame)).places == [("not_one_value", 2, "dbh_cm")]


@pytest.mark.parametrize("reading", ["", '[reading]\nignore_columns = ["plot"]'])
def test_read_as_needs_only_the_key_and_keeps_unfilled_rows(tmp_path, reading):
    path = tmp_path / "sheet"
    path.write_bytes(workbook({"a": [["campaign", "plot", "area_m2"], ["C", "P"]]}))
    opened = read_as(path, "reviews/MP1/plots.xlsx", TABLES["plots"], settings_with(reading))
    (batch,) = opened.tables[0].batches()
    assert (batch.records.select("plot", "area_m2").rows(), opened.findings) == ([("P", None)], [])
