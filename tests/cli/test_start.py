import json
import shutil

import openpyxl
import pytest
from running import CASES, answer, landmrv


def test_the_demo_has_a_final_period_and_a_draft_and_runs_again(tmp_path):
    folder = tmp_path / "demo"
    latest = answer("demo", folder, "--direct")
    assert (latest["period"], latest["status"]) == ("MP2", "draft")
    assert latest["conservation"]["net_tco2e"] > 0 < latest["restoration"]["net_tco2e"]
    first = folder / "reports" / "MP1" / "v001"
    assert json.loads((first / "results.json").read_text(encoding="utf-8"))["status"] == "final"
    assert "Made-up reviewer" in (first / "report.html").read_text(encoding="utf-8")
    assert answer("demo", folder, "--direct") == latest


def test_nothing_of_the_users_is_overwritten(tmp_path):
    (tmp_path / "project.toml").write_text("mine")
    assert landmrv("demo", tmp_path)[0] == 2
    assert landmrv("init", tmp_path, "--methodology", "BCR0001")[0] == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize(
    ("methodology", "language", "sheet_format"),
    [("BCR0001", "en", "csv"), ("bcr0003", "es", "csv"), ("BCR0004", "en", "xlsx"), ("BCR0007", "es", "xlsx")],
)
def test_a_new_project_reads_back_and_waits_for_its_strata(tmp_path, methodology, language, sheet_format):
    folder = tmp_path / 'La "Esperanza"'
    answer("init", folder, "--methodology", methodology, "--language", language, "--format", sheet_format)
    code, out, _ = landmrv("check", folder, "--json")
    assert code == 3
    assert [finding["code"] for finding in json.loads(out)["findings"]] == ["table_missing"]
    assert json.loads(landmrv("run", folder, "--direct", "--json")[1])["outcome"] == "waiting_for_inputs"


def test_blank_sheets_sit_beside_real_files(tmp_path):
    answer("init", tmp_path, "--methodology", "BCR0003")
    shutil.copytree(CASES / "paramo-bcr0003", tmp_path, dirs_exist_ok=True)
    (written,) = answer("blank", tmp_path, "Régimen hídrico", "strata")["files"]
    assert openpyxl.load_workbook(written).active["B1"].value == "unit"
    assert answer("run", tmp_path, "--period", "MP1", "--direct")["vintages"][0]["credits"] == 5216


def test_unknown_names_are_wrong_usage(tmp_path):
    assert "Choose one of: BCR0001" in landmrv("init", tmp_path, "--methodology", "BCR9")[2]
    answer("init", tmp_path, "--methodology", "BCR0001")
    code, _, err = landmrv("blank", tmp_path, "tres")
    assert code == 2
    assert 'Did you mean "trees"?' in err
