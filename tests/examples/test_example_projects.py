from pathlib import Path

import pytest
from reporting import Page, pdf_text
from running import answer, copy_case, edit, landmrv

from landmrv.inputs.discovery import discover
from landmrv.inputs.reader import read_input
from landmrv.inputs.settings import read_settings
from landmrv.schema.tables import TABLES

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
NAMES = ("bcr0001", "bcr0003", "bcr0004", "bcr0007")


@pytest.fixture(scope="module")
def ran(tmp_path_factory):
    """An example's folder and results, run when first asked for."""
    done = {}

    def run(name):
        if name not in done:
            folder = copy_case(EXAMPLES / name, tmp_path_factory.mktemp("example"))
            done[name] = folder, answer("run", folder, "--direct")
        return done[name]

    return run


def report_of(folder, results):
    version = folder / "reports" / results["period"] / f"v{results['version']:03}"
    return {name: (version / name).read_bytes() for name in ("report.html", "report.pdf")}


def test_together_the_examples_use_every_table():
    used = set()
    for project in EXAMPLES.glob("*/project.toml"):
        settings = read_settings(project.read_bytes())
        for name in discover(project.parent, settings)[0]:
            sources = read_input(project.parent / name, name, settings).tables
            used |= {each.table.name for each in sources if sum(batch.records.height for batch in each.batches())}
    assert sorted(set(TABLES) - used) == []


@pytest.mark.parametrize("name", NAMES)
def test_each_example_earns_credits_and_meets_its_checklist(ran, name):
    _, results = ran(name)
    assert results["methodology"] == name.upper()
    assert "made-up" in results["name"].lower() or "ficticio" in results["name"]
    assert sum(vintage["credits"] for vintage in results["vintages"]) > 0
    unmet = {each["id"] for each in results["conditions"] if each["state"] != "met"} - {"record_review", "precision"}
    assert unmet == ({"additionality", "not_legally_required"} if name == "bcr0007" else set())
    assert {group["code"] for group in results["findings"] if group["severity"] != "note"} <= {"precision_not_met"}


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        # Cattle: −150,000 + 52,000 × (1 − 1.11^−20) / (1.11² − 1) = 46,253.
        ("bcr0001", ["46,253", "Sensitivity of the project", "The firebreak was widened", "letters from two banks"]),
        # 31 + 15 agreements are 102% of 45.
        ("bcr0003", ["Agreements signed", "102", "Missed", "Tenant farmers", "Village brigade"]),
        ("bcr0004", ["Myrmecophaga tridactyla", "Riqueza rarificada", "lista positiva (c)", "Bebederos con bomba"]),
        ("bcr0007", ["Influence map", "Unclear land tenure", "Determinant", "inputs/influences.csv, rows 2–31"]),
    ],
)
def test_the_plan_reaches_both_reports(ran, name, phrases):
    files = report_of(*ran(name))
    for text in (Page(files).text, pdf_text(files)):
        assert [phrase for phrase in phrases if phrase not in text] == []


def test_darwin_core_records_reach_the_results(ran):
    communities = ran("bcr0004")[1]["plan"]["communities"]
    richness = [
        (each["group"], each["season"], each["baseline"]["richness"], each["period"]["richness"])
        for each in communities
    ]
    assert richness == [("Aves", "lluvias", 5, 6), ("Aves", "seca", 5, 6), ("Mammalia", "seca", 4, 4)]


def test_only_a_failed_applicability_condition_stops_finalize(ran, tmp_path):
    folder = copy_case(ran("bcr0003")[0], tmp_path)
    settings, finalize = folder / "project.toml", ("finalize", folder, "--period", "MP1", "--direct")
    edit(settings, "high_mountain = { met = true", "high_mountain = { met = false")
    code, out, err = landmrv(*finalize)
    assert code == 3
    assert "BCR0003 4(a), 7.1.1" in out + err

    edit(settings, "high_mountain = { met = false", "# high_mountain = { met = false")
    edit(settings, "boundaries = { met = true", "boundaries = { met = false")
    results = answer(*finalize)
    states = {each["id"]: each["state"] for each in results["conditions"]}
    assert (results["status"], states["high_mountain"], states["boundaries"]) == ("final", "open", "failed")
