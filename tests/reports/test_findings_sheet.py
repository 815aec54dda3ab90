import openpyxl

from landmrv.reports.findings_sheet import write_findings
from landmrv.schema.findings import Finding
from landmrv.schema.text import Text


def finding(severity, row, **place):
    message, fix = Text.verbatim('=HYPERLINK("x")'), Text("Correct it.", "Corríjalo.")
    return Finding(f"an_{severity}", severity, message, fix, "trees", file="inputs/árboles.xlsx", row=row, **place)


def test_errors_come_first_then_rows_in_order_and_text_stays_text(tmp_path):
    findings = [finding("warning", 3, accepted="Medido dos veces."), finding("error", 90), finding("error", 7)]
    write_findings(tmp_path / "findings.xlsx", findings, "es")
    book = openpyxl.load_workbook(tmp_path / "findings.xlsx")
    summary, listed = (list(book[name].values)[1:] for name in ("Resumen", "Hallazgos"))
    assert [row[:3] for row in summary] == [("Error", 2, "árboles"), ("Advertencia", 1, "árboles")]
    assert [(row[3], row[6], row[8]) for row in listed] == [
        (7, "Corríjalo.", None),
        (90, "Corríjalo.", None),
        (3, "Corríjalo.", "Medido dos veces."),
    ]
    assert book["Hallazgos"]["F2"].data_type == "s"
