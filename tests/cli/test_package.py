import csv
import io
import json
import shutil

import jsonschema
import pytest
from packages import Package, lower_the_first_campaign, restated_project, sha256
from running import answer, edit, landmrv
from tiny import FORMAT_1, append, final_project, new_project, run


def packaged(folder, output, period="MP1", *options):
    return answer("package", folder, "--period", period, "--output", output, *options)


def test_what_a_package_holds():
    package = Package.of("final", "MP1")
    assert package["project/inputs/trees.csv"] == (FORMAT_1 / "inputs" / "trees.csv").read_bytes()
    assert {"project/project.toml", "project/reviews/MP1/log/0002.json", "report/report.pdf"} <= package.keys()
    listed = dict(reversed(line.split("  ")) for line in package["SHA256SUMS"].decode().splitlines())
    assert listed == {name: sha256(content) for name, content in package.items() if name != "SHA256SUMS"}
    assert package.json("package.json").items() >= {"format": 1, "period": "MP1", "version": 2}.items()
    # 517 t over two years, each rounded down, with a fifth of each rounded up.
    assert package["issuance.csv"].decode().splitlines()[1:] == [
        "tiny,MP1,2,final,BCR0007,2020,2020-01-01,2020-12-31,258.500,258,52,206,0",
        "tiny,MP1,2,final,BCR0007,2021,2021-01-01,2021-12-31,258.500,258,52,206,0",
    ]


def test_the_schema_holds_results_to_their_form():
    package = Package.of("restated", "MP1")
    schema, results = package.json("results.schema.json"), package.json("report/results.json")
    jsonschema.validate({**results, "added_later": 1}, schema)
    results["vintages"][0]["credits"] = 1.5
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.Draft202012Validator(schema).validate(results)


def test_the_same_bytes_from_a_moved_copy_whose_inputs_have_changed(tmp_path):
    folder = final_project(tmp_path / "p")
    first = packaged(folder, tmp_path / "first.zip")
    moved = shutil.copytree(folder, tmp_path / "moved", copy_function=shutil.copyfile)
    (moved / "warehouse.duckdb").unlink()
    lower_the_first_campaign(moved)
    code, _, err = landmrv("package", moved, "--period", "MP1", "--output", tmp_path / "second.zip")
    assert code == 0
    assert not first["stale"]
    assert "stale: the records of trees changed" in err
    shutil.rmtree(moved / "inputs")
    (moved / "project.toml").write_text("not toml")
    assert packaged(moved, tmp_path / "third.zip")["stale"]
    assert len({(tmp_path / f"{name}.zip").read_bytes() for name in ("first", "second", "third")}) == 1


def test_a_deleted_final_version_stays_in_the_package(tmp_path):
    folder = restated_project(tmp_path / "p")
    shutil.rmtree(folder / "reports" / "MP1" / "v002")
    code, _, err = landmrv("package", folder, "--period", "MP2", "--output", tmp_path / "p.zip")
    assert (code, "is a draft" in err) == (0, True)
    assert Package.at(tmp_path / "p.zip") == Package.of("restated", "MP2")


def test_nothing_is_packaged_from_damaged_files_or_into_the_project_s_own(tmp_path):
    folder = final_project(tmp_path / "p")
    for options in (("MP9",), ("MP1", "--version", 9), ("MP1", "--output", folder / "inputs" / "a.zip")):
        assert landmrv("package", folder, "--period", *options)[0] == 2
    assert landmrv("package", folder, "--period", "MP1", "--output", folder / "project.toml")[0] == 2
    append(folder / "reports" / "MP1" / "v002" / "report.html", " ")
    code, _, err = landmrv("package", folder, "--period", "MP1", "--output", tmp_path / "p.zip")
    assert (code, "v002/report.html" in err) == (3, True)
    kept = folder / "archive" / sha256((folder / "inputs" / "trees.csv").read_bytes())
    lower_the_first_campaign(folder)
    kept.unlink()
    code, _, err = landmrv("package", folder, "--period", "MP2", "--output", tmp_path / "p.zip")
    assert (code, "kept copy of inputs/trees.csv" in err) == (3, True)
    assert not list(tmp_path.glob("*.zip"))


def test_awkward_names_stay_text_and_templates_are_not_run(tmp_path, monkeypatch):
    folder = new_project(tmp_path / "p")
    edit(folder / "project.toml", '"MP1"', '"=1+1/../[b]"')
    edit(folder / "project.toml", "[carbon]", 'language = "es"\n[carbon]')
    append(folder / "project.toml", '[report]\nhtml_template = "own.jinja"\n[delivery]\ndestination = "sent"\n')
    (folder / "own.jinja").write_text("{% block closing %}<p>{{ 6 * 7007 }}</p>{% endblock %}")
    header, *rows = (folder / "inputs" / "trees.csv").read_text().splitlines(keepends=True)
    (folder / "inputs" / "trees.csv").unlink()
    (folder / "inputs" / "trees").mkdir()
    for index, name in enumerate(("año: 1?.csv", "b.csv", "B.csv")):
        with (folder / "inputs" / "trees" / name).open("a") as file:
            file.writelines([header] * (not file.tell()) + rows[index::3])
    run(folder, "=1+1/../[b]")
    monkeypatch.chdir(tmp_path)
    path = tmp_path / answer("package", folder, "--period", "=1+1/../[b]")["path"]
    assert path.name == "tiny-=1+1%2F..%2F[b]-v001.zip"
    package = Package.at(path)
    assert "project/inputs/trees/año%3A 1%3F.csv" in package
    assert next(csv.DictReader(io.StringIO(package["issuance.csv"].decode())))["period"] == "'=1+1/../[b]"
    assert "BORRADOR" in package["README.txt"].decode()
    assert b"42042" in package["report/report.html"]

    code, out, _ = landmrv("verify", path, "--output", tmp_path / "again", "--json")
    found = json.loads(out)
    assert (code, found["differences"], found["report_compared"]) == (0, [], False)
    assert any("report.html: hechos con la plantilla del titular" in each for each in found["not_checked"])
    assert b"42042" not in (tmp_path / "again" / "report.html").read_bytes()
    assert not list(tmp_path.rglob("sent"))
