"""Each forgery is resealed, as by a holder who knows how the sums are made."""

import io
import json
import random
import stat
import zipfile

import pytest
from packages import Package, differences, sha256
from running import answer, landmrv
from tiny import FORMAT_1

from landmrv.schema.findings import Refusal
from landmrv.tasks import package_zip

RESULTS, MANIFEST, HTML = "report/results.json", "report/manifest.json", "report/report.html"
WORKBOOK, TREES = "report/calculations.xlsx", "project/inputs/trees.csv"


def edit_workbook(package, old, new):
    book = Package.at(io.BytesIO(package[WORKBOOK]))
    book.replace("xl/worksheets/sheet1.xml", old, new)
    package[WORKBOOK] = book.save(io.BytesIO()).getvalue()


def test_a_restated_project_verifies_from_the_zip_alone(tmp_path):
    package = Package.of("restated", "MP2")
    found = package.verify(tmp_path)
    assert (found["differences"], found["report_compared"]) == ([], True)
    assert found["digest"] == sha256(package["SHA256SUMS"])
    # 155.1 t, less the 516 credits on record beyond the 464 now due.
    assert [each["credits"] for each in found["vintages"]] == [103]
    assert found["on_record"]["MP1"]["version"] == 2
    assert "The changes since version 1" in found["checked"]


def test_a_package_of_format_1_still_verifies():
    found = answer("verify", FORMAT_1.with_name("package-1.zip"))
    assert [each["credits"] for each in found["vintages"]] == [103]


def test_another_release_and_another_processor_are_allowed_for(tmp_path):
    def older(results):
        results["net_tco2e"] *= 1 + 1e-12
        results["conditions"][0]["detail"]["en"] = "Other words."
        results["conditions"] = [each for each in results["conditions"] if each["state"] != "open"]
        results["rulings"].pop()

    package = Package.of("final", "MP1")
    package.claim_another_release()
    package.change(RESULTS, older)
    package.replace(HTML, "Monitoring report", "Report")
    edit_workbook(package, "<sheetData>", "<sheetData >")
    code, out, _ = landmrv("verify", package.resealed().save(tmp_path / "p.zip"))
    assert code == 0
    assert "report.html beyond its status and credits, calculations.xlsx beyond its credits" in out
    assert "The report was not compared whole" in out
    assert "made-up answers" in out


def test_missing_extra_and_altered_files(tmp_path):
    package = Package.of("final", "MP1")
    del package["project/inputs/plots.csv"]
    package["project/warehouse.duckdb"] = b"not opened"
    package["report/report.pdf"] += b"\n"
    assert differences(package.verify(tmp_path)) == {
        ("missing", "project/inputs/plots.csv", None),
        ("extra", "project/warehouse.duckdb", None),
        ("altered", "report/report.pdf", None),
    }
    assert ("extra", "project/warehouse.duckdb", None) in differences(package.resealed().verify(tmp_path))


def test_edited_results_are_named_whatever_release_is_claimed(tmp_path):
    def forge(results):
        results["status"] = "final"
        results["vintages"][0]["credits"] += 1
        results["restoration"]["actual_tco2e"] += 0.001
        results["stocks"].pop()
        results["conditions"] = [each for each in results["conditions"] if each["id"] != "record_review"]
        results["review"]["conditions"][0] |= {"state": "met", "blocks_final": False}
        results["changes"]["tables"][0]["records"][0]["values"][0]["old"] = "6"
        del results["restatement"]

    package = Package.of("restated", "MP2")
    package.claim_another_release()
    package.change(RESULTS, forge)
    for name in (MANIFEST, "package.json"):
        package.change(name, lambda content: content.update(status="final"))
    found = package.resealed().verify(tmp_path, "--output", tmp_path / "again")
    assert {field for code, _, field in differences(found) if code == "recomputed"} == {
        "vintages.2022.credits",
        "restoration.actual_tco2e",
        "stocks.C2022.levee.trees",
        "conditions.record_review",
        "review.conditions.record_review.state",
        "review.conditions.record_review.blocks_final",
        "changes.tables.0.records.0.values.0.old",
        "restatement",
    }
    assert {("not_final", RESULTS, None), ("disagrees", "issuance.csv", "[2]")} <= differences(found)
    assert not (tmp_path / "again").exists()


def test_an_edited_input_shows_in_the_figures(tmp_path):
    package = Package.of("final", "MP1")
    package.replace("project/inputs/strata.csv", ",100,", ",50,")
    code, out, _ = landmrv("verify", package.resealed().save(tmp_path / "p.zip"))
    assert code == 3
    assert "report/results.json, net_tco2e: has 517, but the inputs give 258.5." in out
    assert "Digest" not in out


def test_edits_that_move_no_figure(tmp_path):
    package = Package.of("final", "MP1")
    package.replace(TREES, "C2022,A,1,10", "C2022,A,1,11")
    package.replace("issuance.csv", ",258,52,206,", ",258,2,256,")
    package.replace("README.txt", "Nothing else", "Trust")
    package.change("report/trace.json", lambda trace: trace["steps"][0].update(value=99))
    package["report/report.pdf"] += b"\n"
    edit_workbook(package, "<v>206", "<v>256")
    found = differences(package.resealed().verify(tmp_path))
    edited = {"issuance.csv", "README.txt", "report/trace.json", HTML, "report/report.pdf", WORKBOOK}
    assert {file for _, file, _ in found} == edited
    assert ("recomputed", "report/trace.json", "sources.trees:inputs/trees.csv.sha256") in found


def test_the_first_page_and_sheet_are_checked_whatever_release_is_claimed(tmp_path):
    package = Package.of("final", "MP1")
    package.claim_another_release()
    package.replace(HTML, ">516<", ">916<")
    package.replace(HTML, ">206<", ">406<")
    package.replace(HTML, ">Final<", ">Issued<")
    edit_workbook(package, "<v>516</v>", "<v>916</v>")
    assert differences(package.resealed().verify(tmp_path)) == {
        *(("page_differs", HTML, part) for part in ("status", "credits", "vintages")),
        ("workbook_differs", WORKBOOK, None),
    }


@pytest.mark.parametrize("how", ["edited", "dropped"])
def test_a_forged_review_log(tmp_path, how):
    package, log = Package.of("final", "MP1"), "reviews/MP1/log/0002.json"
    if how == "edited":
        package.replace(f"project/{log}", '"made_up":true', '"made_up":false')
    else:
        del package[f"project/{log}"]
        package.change(MANIFEST, lambda manifest: manifest["inputs"].pop(log))
    expected = ("recomputed", RESULTS, "review.made_up") if how == "edited" else ("not_final", RESULTS, None)
    assert expected in differences(package.resealed().verify(tmp_path))


def test_an_earlier_period_s_deficit_and_status(tmp_path):
    package = Package.of("restated", "MP2")
    package.change(RESULTS, lambda results: results["history"][0].update(deficit_tco2e=0.0, status="final"))
    package.change("earlier/MP1/v003/results.json", lambda results: results.update(deficit_tco2e=0.0, status="final"))
    package.change("earlier/MP1/v003/manifest.json", lambda manifest: manifest.update(status="final"))
    assert differences(package.resealed().verify(tmp_path)) == {
        ("recomputed", RESULTS, "history.MP1.deficit_tco2e"),
        ("not_final", RESULTS, None),
    }


@pytest.mark.parametrize(
    ("forge", "field"),
    [
        (lambda held: held.clear(), "on_record.MP1"),
        (lambda held: held["MP1"]["vintages"][0].update(credits=1), "on_record.MP1.vintages.2020.credits"),
    ],
)
def test_forged_credits_on_record(tmp_path, forge, field):
    package = Package.of("restated", "MP2")
    package.change(MANIFEST, lambda manifest: forge(manifest["on_record"]))
    # Without it nothing is recomputed, which leaves the comparison with the earlier versions alone.
    del package[TREES]
    assert ("disagrees", MANIFEST, field) in differences(package.resealed().verify(tmp_path))


@pytest.mark.parametrize("name", ["../outside.csv", "/outside.csv", "a\\..\\..\\outside.csv", "C:outside", "inputs"])
def test_an_unsafe_name_in_the_manifest(tmp_path, name):
    package = Package.of("final", "MP1")
    package.change(MANIFEST, lambda manifest: manifest["inputs"].update({name: sha256(package[TREES])}))
    (found,) = package.resealed().verify(tmp_path)["differences"]
    assert (found["file"], name in found["message"]) == (MANIFEST, True)


@pytest.mark.parametrize("content", [b"[]", b"\xff", b"[" * 100_000, b'{"net_tco2e": 1, "net_tco2e": 2}'], ids=range(4))
def test_results_that_cannot_be_read(tmp_path, content):
    package = Package.of("final", "MP1")
    package[RESULTS] = content
    assert differences(package.resealed().verify(tmp_path)) == {("refused", RESULTS, None)}


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    package = Package.of("final", "MP1")
    package.change("package.json", lambda info: info.update(format=2))
    assert package.resealed().verify(tmp_path)["findings"][0]["code"] == "newer_format"


def entry(name, mode=stat.S_IFREG, method=zipfile.ZIP_DEFLATED):
    info = zipfile.ZipInfo(name)
    info.external_attr, info.compress_type = mode << 16, method
    return info


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize(
    ("entries", "size", "code"),
    [
        *(([entry(name)], 1, "unsafe_name") for name in ("../a", "/a", "a/../../b", "C:/a", "a/NUL", "a\nb", "a.")),
        ([entry("a", stat.S_IFLNK)], 1, "not_a_plain_file"),
        ([entry("a", method=zipfile.ZIP_BZIP2)], 1, "not_a_plain_file"),
        *(([entry("a"), entry(other)], 1, "name_twice") for other in ("a", "A", "A/b")),
        ([entry("\N{LATIN SMALL LETTER N WITH TILDE}"), entry("n\N{COMBINING TILDE}")], 1, "name_twice"),
        ([entry(str(number)) for number in range(4)], 1, "zip_too_large"),
        ([entry("a")], 20_000_000, "zip_too_large"),
        ([entry("a")], 1, "not_a_package"),
    ],
)
def test_a_zip_that_is_not_safe(tmp_path, monkeypatch, entries, size, code):
    monkeypatch.setattr(package_zip, "MOST_FILES", 3)
    with zipfile.ZipFile(tmp_path / "p.zip", "w") as archive:
        for each in entries:
            archive.writestr(each, bytes(size))
    exit_code, out, _ = landmrv("verify", tmp_path / "p.zip", "--json")
    assert (exit_code, json.loads(out)["findings"][0]["code"]) == (3, code)


def test_the_most_compressible_package_is_within_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(package_zip, "_ALWAYS_ALLOWED_BYTES", 0)
    package_zip.write_zip(tmp_path / "p.zip", {"a.tif": bytes(30_000_000)})
    assert package_zip.unpack(tmp_path / "p.zip", tmp_path / "store") == {"a.tif": sha256(bytes(30_000_000))}


def test_a_damaged_zip_is_refused_or_gives_the_same_contents(tmp_path):
    contents = {"a.csv": b"tree,dbh_cm\n" * 20, "b/c.json": b"{}"}
    package_zip.write_zip(tmp_path / "p.zip", contents)
    whole, chance, refused = (tmp_path / "p.zip").read_bytes(), random.Random(1), 0
    flipped = [whole[:at] + bytes([whole[at] ^ chance.randrange(1, 256)]) + whole[at + 1 :] for at in range(len(whole))]
    for number, damaged in enumerate([b"", whole[: len(whole) // 2], *flipped]):
        (tmp_path / "p.zip").write_bytes(damaged)
        try:
            found = package_zip.unpack(tmp_path / "p.zip", tmp_path / str(number))
        except Refusal:
            refused += 1
        else:
            assert found.items() <= {name: sha256(content) for name, content in contents.items()}.items()
    assert refused > len(whole) / 3
