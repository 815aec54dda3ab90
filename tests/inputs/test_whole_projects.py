"""The readers, seen from the command line."""

import polars as pl
import pytest
from reading import workbook
from running import answer, copy_case, landmrv

from landmrv.inputs.layout import header_name
from landmrv.schema.tables import TABLES


def as_a_field_team_keeps_it(path):
    """In Spanish, under a title, with diameters in mm as text with decimal commas."""
    table, frame = TABLES[path.stem], pl.read_csv(path, try_parse_dates=True)
    headers = {name: header_name(table[name]).es.upper() for name in frame.columns}
    if "dbh_cm" in headers:
        headers["dbh_cm"] = "DAP\n(mm)"
        frame = frame.with_columns((pl.col("dbh_cm") * 10).round(6).cast(pl.String).str.replace(r"\.", ","))
    return table.label.es.capitalize(), [["Formato de campo"], [], list(headers.values()), *frame.rows()]


def test_the_same_records_saved_another_way_are_the_same_version(tmp_path):
    folder = copy_case("planting-bcr0001-remeasured", tmp_path)
    first = answer("run", folder, "--direct", "--period", "MP1")
    files = list((folder / "inputs").iterdir())
    (folder / "inputs/campo.xlsx").write_bytes(workbook(dict(map(as_a_field_team_keeps_it, files))))
    for path in files:
        path.unlink()
    settings = folder / "project.toml"
    settings.write_bytes(settings.read_text().replace("\n", "\r\n").encode("utf-16"))

    second = answer("run", folder, "--direct", "--period", "MP1")

    assert (second["version"], second["net_tco2e"]) == (1, first["net_tco2e"])


@pytest.mark.parametrize(("case", "table"), [("planting-bcr0001-remeasured", "trees"), ("wetland-bcr0007", "soil")])
def test_a_chosen_pool_with_no_table_is_refused(tmp_path, case, table):
    folder = copy_case(case, tmp_path)
    (folder / f"inputs/{table}.csv").unlink()
    code, _, said = landmrv("run", folder, "--direct")
    assert (code, table in said) == (3, True), said
    assert not list(folder.glob("reports/*/v*"))
