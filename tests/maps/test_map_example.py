"""The example project, through the command line."""

import csv
import json
import shutil
from collections import Counter
from pathlib import Path

import numpy as np
import pyogrio.raw
import pytest
import rasterio
import shapely
from mapping import moved
from pypdf import PdfReader
from running import answer, copy_case, edit, landmrv

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "maps-bcr0007"


@pytest.fixture(scope="module")
def ran(tmp_path_factory):
    folder = copy_case(EXAMPLE, tmp_path_factory.mktemp("maps"))
    return folder, answer("run", folder, "--direct", "--period", "MP2")


def layer(path, name):
    meta, _, shapes, columns = pyogrio.raw.read(path, layer=name)
    return moved(shapely.from_wkb(shapes), meta["crs"], 9377), dict(zip(meta["fields"], columns, strict=True))


def classes_at(year, points):
    with rasterio.open(EXAMPLE / "maps" / f"cover-{year}.tif") as raster:
        return [int(value[0]) for value in raster.sample(shapely.get_coordinates(points))]


def test_a_project_run_from_maps_equals_one_run_from_the_table_that_they_imply(ran, tmp_path):
    folder, from_maps = ran
    twin = copy_case(EXAMPLE, tmp_path)
    rows = answer("maps", "land-cover", folder, "--output", tmp_path)["land_cover"]
    lines = ["{zone},{stratum},{date},{natural_ha}".format(**row) for row in rows]
    (twin / "inputs" / "land_cover.csv").write_text("\n".join(["zone,stratum,date,natural_ha", *lines]))
    code, _, err = landmrv("run", twin, "--direct")
    assert code == 3 and "inputs/land_cover.csv: Land cover is given twice" in err
    (twin / "project.toml").write_text((twin / "project.toml").read_text().partition("[maps]")[0])
    shutil.rmtree(twin / "inputs" / "accuracy_points")
    from_table = answer("run", twin, "--direct", "--period", "MP2")
    assert from_maps["conservation"]["project_tco2e"] > 0
    for field in ("conservation", "restoration", "vintages"):
        assert from_table[field] == from_maps[field]


def test_the_report_has_the_map_and_the_conditions(ran):
    folder, results = ran
    states = {each["id"]: (each["state"], each["basis"]) for each in results["conditions"]}
    assert states["eligibility"] == states["map_accuracy"] == ("met", "computed")
    assert {"G1", "G3", "G7"} <= {each["id"] for each in results["rulings"]}
    pages = " ".join(
        page.extract_text() for page in PdfReader(folder / "reports" / "MP2" / "v001" / "report.pdf").pages
    )
    for words in ("Loss in this period", "Unseen, charged as lost", "1 km", "Change in the leakage zone"):
        assert words in pages
    manifest = json.loads((folder / "reports" / "MP2" / "v001" / "manifest.json").read_text())
    assert "maps/cover-2025.tif" in manifest["inputs"]


def test_a_changed_map_gives_a_new_version_only_of_the_periods_that_use_it(ran, tmp_path):
    folder = copy_case(ran[0], tmp_path)
    with rasterio.open(folder / "maps" / "cover-2025.tif", "r+") as raster:
        values = raster.read(1)
        raster.write(np.where(values == 9, 2, values), 1)
    edit(folder / "project.toml", 'cover-2025.tif"', 'cover-2025.tif"\nscene = "with the cloud filled"')
    results = answer("run", folder, "--direct", "--period", "MP2")
    assert (results["version"], results["history"][0]["version"]) == (2, 1)
    assert results["net_tco2e"] > ran[1]["net_tco2e"]


def test_the_eligibility_layer_tiles_the_project_and_agrees_with_the_report(ran, tmp_path):
    answer("maps", "eligibility", ran[0], "--output", tmp_path)
    shapes, fields = layer(tmp_path / "eligibility.gpkg", "eligibility")
    zones, names = layer(tmp_path / "eligibility.gpkg", "zones")
    assert list(names["zone"]) == ["project", "reference", "leakage"]
    assert shapely.area(shapes).sum() == pytest.approx(zones[0].area, rel=1e-5)
    reported = {
        (each["stratum"] or "", verdict): area
        for each in ran[1]["maps"]["eligibility"]
        for verdict, area in each["areas_ha"].items()
    }
    written = dict(zip(zip(fields["stratum"], fields["verdict"], strict=True), fields["area_ha"], strict=True))
    assert written == pytest.approx(reported, abs=0.01)


@pytest.mark.parametrize("method", ["random", "systematic"])
def test_plots_are_seeded_and_lie_on_their_stratum(ran, tmp_path, method):
    def plots(output, seed):
        options = ["--count", "12", "--count", "pasture=5", "--radius-m", "15", "--method", method, "--seed", seed]
        return answer("maps", "plots", ran[0], *options, "--output", tmp_path / output)["plots"]

    drawn = plots("a", 1)
    if method == "random":
        assert drawn == plots("b", 1) != plots("c", 2)
    points, fields = layer(tmp_path / "a" / "plots.gpkg", "plots")
    counts = Counter(fields["stratum"])
    assert counts == {"forest": 12, "marsh": 12, "pasture": 5} or (method == "systematic" and counts["marsh"] >= 12)
    for year in (2016, 2021):
        assert classes_at(year, points) == [{"forest": 1, "marsh": 2, "pasture": 3}[each] for each in fields["stratum"]]
    waypoints, names = layer(tmp_path / "a" / "plots.gpx", "waypoints")
    assert list(names["name"]) == list(fields["plot"]) and shapely.distance(waypoints, points).max() < 0.01
    if method == "systematic":
        steps = np.diff(np.unique(shapely.get_y(points[fields["stratum"] == "pasture"]).round(-1)))
        assert steps.min() > 200
    code, _, err = landmrv("maps", "plots", ran[0], "--count", "3", "--output", tmp_path / "a")
    assert code == 2 and "exists" in err


@pytest.mark.parametrize(("options", "code"), [(["--count", "swamp=3"], 2), (["--count", "9", "--radius-m", "900"], 3)])
def test_plots_that_cannot_be_placed(ran, tmp_path, options, code):
    assert landmrv("maps", "plots", ran[0], *options, "--output", tmp_path)[0] == code


def test_the_sample_has_each_mapped_class_and_hides_it(ran, tmp_path):
    answer("maps", "sample", ran[0], "--date", "2025-01-12", "--points", "7", "--output", tmp_path)
    points, _ = layer(tmp_path / "accuracy_points-2025-01-12.gpkg", "accuracy_points")
    pairs = zip(classes_at(2023, points), classes_at(2025, points), strict=True)
    found = ["loss" if before in (1, 2) and after == 3 else after for before, after in pairs]
    assert Counter(found) == dict.fromkeys([1, 2, 3, 4, "loss"], 7) and len(set(found[:7])) > 1
    rows = list(csv.DictReader((tmp_path / "accuracy_points-2025-01-12.csv").read_text().splitlines()))
    assert len(rows) == 35 and {row["reference_class"] for row in rows} == {""}
