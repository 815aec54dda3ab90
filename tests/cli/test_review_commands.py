"""Checks, corrections and the review as a user meets them, on whole project folders."""

import openpyxl
import pytest
from reviewing import read_sheet, write_sheet
from running import answer, copy_case, edit, landmrv

PERIOD = ("--period", "MP1")
KEYS = {"plots": ("campaign", "plot"), "trees": ("campaign", "plot", "tree")}


@pytest.fixture
def planting(tmp_path):
    return copy_case("planting-bcr0001-remeasured", tmp_path)


def fill_from_inputs(folder):
    for table, key in KEYS.items():
        typed = {tuple(row[name] for name in key): row for row in read_sheet(folder / f"inputs/{table}.csv")}
        sheet = folder / f"reviews/MP1/{table}.csv"
        write_sheet(sheet, [row | typed[tuple(row[name] for name in key)] for row in read_sheet(sheet)])


def test_a_report_is_final_only_after_the_review_and_the_remeasurement(planting):
    submit = ("review", "submit", planting, *PERIOD, "--reviewer", "[bold]Second reader")
    assert landmrv(*submit)[0] == 3
    answer("review", "sample", planting, *PERIOD, "--format", "csv")
    assert landmrv(*submit)[0] == 3
    fill_from_inputs(planting)
    trees = sum(row["campaign"] == "C2021" for row in read_sheet(planting / "inputs/trees.csv"))
    found = answer(*submit)["tables"]["trees"]
    expected = {"records": trees, "sampled": -(-trees // 10), "errors": 0, "error_pct": 0, "passed": True}
    assert {name: found[name] for name in expected} == expected

    code, _, complaint = landmrv("finalize", planting, *PERIOD, "--direct")
    assert (code, "review plots" in complaint) == (3, True)
    plots = answer("review", "plots", planting, *PERIOD)["campaigns"]["C2021"]
    assert landmrv("review", "compare", planting, *PERIOD)[0] == 3
    again = [
        row for row in read_sheet(planting / "inputs/trees.csv") if row["campaign"] == "C2021" and row["plot"] in plots
    ]
    write_sheet(planting / "inputs/remeasurements.csv", again)
    assert answer("review", "compare", planting, *PERIOD)["passed"]
    assert answer("finalize", planting, *PERIOD, "--direct")["status"] == "final"
    assert "[bold]Second reader" in (planting / "reports/MP1/v001/report.html").read_text(encoding="utf-8")


def test_a_finding_reaches_the_spreadsheet_and_a_correction_settles_it(planting):
    edit(planting / "inputs/trees.csv", "C2021,NOR-01,1,", "C2021,=NOR-01,1,")
    assert landmrv("check", planting)[0] == 3
    first = [cell.value for cell in openpyxl.load_workbook(planting / "findings.xlsx")["Findings"][2]]
    assert first[:5] == ["Error", "inputs/trees.csv", None, 2, "plot"]
    assert first[6].startswith('Did you mean "NOR-01"?')
    row = {"tabla": "árboles", "registro": "C2021/=NOR-01/1", "columna": "parcela", "valor nuevo": "NOR-01"}
    write_sheet(planting / "inputs/correcciones.csv", [{**row, "motivo": "A stray sign.", "autor": "Data lead"}])
    [correction] = answer("run", planting, *PERIOD, "--direct")["corrections"]
    assert (correction["old_value"], correction["new_value"], correction["row"]) == ("=NOR-01", "NOR-01", 2)
    assert "A stray sign." in (planting / "reports/MP1/v001/report.html").read_text(encoding="utf-8")
