"""Maps and settings that cannot give a trustworthy area."""

import json
import sqlite3
from contextlib import closing

import numpy as np
import pytest
import shapely
from mapping import LEGEND, Scene, cells, day, stratum, write_geojson, write_polygons, write_raster
from running import landmrv

from landmrv.inputs.maps import files
from landmrv.tasks.maps import map_files


@pytest.fixture
def scene(tmp_path):
    (tmp_path / "project").mkdir()
    return Scene(tmp_path / "project")


def assert_refused(scene, code, *words):
    found, message = scene.refusal()
    assert found == code, message
    assert all(each in message for each in words), message


def test_a_class_missing_from_the_legend(scene):
    write_raster(scene.folder / "2023-01-01.tif", [[0, 7], [7, 2], [8, 8]])
    assert_refused(scene, "class_not_in_legend", "2023-01-01.tif", "Class 7, which covers 2 ha")
    # Class 8 is only in the reference region, which this map need not show.
    assert "Class 8" not in scene.refusal()[1]


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"legend": {**LEGEND, "other": [3]}}, "class_placed_twice"),
        ({"legend": {**LEGEND, "natural": {"forest": [0], "swamp": [2]}}}, "map_stratum_unknown"),
        ({"legend": {**LEGEND, "natural": {"forest": [0, 2]}}}, "stratum_not_on_maps"),
        ({"leakage_belt_m": 100}, "two_leakage_zones"),
        ({"reference": None}, "zone_missing"),
        ({"project": "nothing.gpkg"}, "map_file_missing"),
        ({"project": "project.kmz"}, "map_format"),
        ({"strata": "project.geojson"}, "map_field"),
    ],
)
def test_settings_that_do_not_fit(scene, change, code):
    scene.maps |= change
    assert_refused(scene, code)


@pytest.mark.parametrize(
    ("index", "change", "code"),
    [
        (3, {"date": "2023-01-01"}, "maps_of_one_date"),
        (3, {"file": "2023-01-01.tif"}, "map_of_two_dates"),
        (1, {"date": "2020-01-01"}, "no_start_map"),
        (0, {"date": "2026-01-01"}, "no_history_map"),
    ],
)
def test_dates_that_do_not_fit(scene, index, change, code):
    scene.maps["land_cover"][index] |= change
    assert_refused(scene, code)


def test_maps_beside_a_land_cover_table(scene):
    scene.rows["land_cover"] = [{"zone": "project", "stratum": "forest", "date": day("2021-01-01"), "natural_ha": 1.0}]
    assert_refused(scene, "maps_and_land_cover")
    scene.maps["land_cover"] = []
    assert scene.derive().land_cover is None


def test_strata_drawn_only_in_the_project_cannot_sort_the_reference_region(scene):
    scene.maps["legend"] = {**LEGEND, "natural": [0, 2]}
    scene.draw_strata(forest=cells(0, 0, 1, 1), marsh=cells(1, 0, 2, 1))
    assert_refused(scene, "stratum_not_on_maps", "Extend `maps.strata`")
    scene.draw_strata(forest=cells(0, 0, 1, 3), marsh=cells(1, 0, 2, 3))
    assert scene.natural_ha("reference", "marsh") == [1, 1]


def test_more_loss_than_there_was_cover(tmp_path):
    assert_refused(Scene(tmp_path, "FtM FtM tFM ttM"), "more_lost_than_stood", "2025-01-01")


def test_a_map_that_does_not_cover_its_zone(scene):
    write_raster(scene.folder / "2023-01-01.tif", [[0, 2], [0, 2]])
    assert scene.natural_ha("leakage") == [1, 1, 1, 1]
    write_raster(scene.folder / "2016-01-01.tif", [[0], [0], [0]])
    assert_refused(scene, "map_does_not_cover_zone", "2016-01-01.tif", "50%", "reference region")


def test_overlapping_strata(scene):
    scene.draw_strata(forest=cells(0, 0, 1.25, 1), marsh=cells(1, 0, 2, 1))
    assert_refused(scene, "strata_overlap", '"forest" and "marsh" overlap by 0.25 ha')
    scene.draw_strata(forest=cells(0, 0, 1.005, 1), marsh=cells(1, 0, 2, 1))
    assert scene.natural_ha("project", "marsh") == [0.995] * 3


def test_a_leakage_zone_that_overlaps_the_project(scene):
    write_geojson(scene.folder / "leakage.geojson", [cells(0, 0.5, 2, 2)])
    assert_refused(scene, "leakage_overlaps_project", "leakage.geojson", "by 1 ha")


def test_overlapping_classes(scene):
    shapes = [cells(0, 0, 2, 3), cells(1, 0, 2, 3)]
    scene.maps["land_cover"][3]["file"] = write_polygons(scene.folder / "late.gpkg", shapes, clase=[0, 2]).name
    assert_refused(scene, "classes_overlap", "by 2 ha")


def test_an_invalid_polygon_is_repaired_with_a_finding(scene):
    corners = shapely.get_coordinates(cells(0, 0, 2, 1))
    write_geojson(scene.folder / "project.geojson", [shapely.Polygon(corners[[0, 1, 3, 2]])])
    derived = scene.derive()
    assert [(each.code, each.file) for each in derived.findings] == [("polygon_repaired", "project.geojson")]
    assert derived.results.zones[0].area_ha == pytest.approx(1, abs=1e-3)


def test_a_shapefile_brings_its_sidecars_and_needs_its_crs(scene):
    scene.maps["project"] = write_polygons(scene.folder / "area.shp", [cells(0, 0, 2, 1)]).name
    assert {"area.shp", "area.shx", "area.dbf", "area.prj"} <= set(map_files(scene.folder, scene.settings))
    (scene.folder / "area.prj").unlink()
    assert_refused(scene, "map_without_crs", "area.shp")


def test_metres_in_a_file_of_degrees(scene):
    (scene.folder / "project.geojson").write_text(shapely.to_geojson(cells(0, 0, 2, 1)))
    assert_refused(scene, "map_wrong_crs")


def test_a_geopackage_of_several_layers_needs_one_named(scene):
    for layer, row in (("inside", 0), ("around", 1)):
        write_polygons(scene.folder / "zones.gpkg", [cells(0, row, 2, row + 1)], layer=layer)
    scene.maps["project"] = "zones.gpkg"
    assert_refused(scene, "map_layer", "inside, around")
    scene.maps["project"] = {"file": "zones.gpkg", "layer": "inside"}
    assert scene.natural_ha("project") == [1, 1, 1]


@pytest.mark.parametrize(
    ("raster", "code"),
    [
        ({"values": np.zeros((3, 2)), "crs": None}, "map_without_crs"),
        ({"values": np.zeros((3, 2)), "crs": "EPSG:4326"}, "map_wrong_crs"),
        ({"values": np.zeros((3, 3, 2))}, "raster_not_classes"),
        ({"values": np.full((3, 2), 2.5), "dtype": "float32"}, "raster_not_classes"),
    ],
)
def test_rasters_that_are_no_land_cover_map(scene, raster, code):
    write_raster(scene.folder / "2023-01-01.tif", **raster)
    assert_refused(scene, code, "2023-01-01.tif")


@pytest.mark.parametrize("name", ["2023-01-01.tif", "project.geojson", "p.gpkg", "p.shp", "p.kml"])
@pytest.mark.parametrize("share", [0, 0.3, 0.99])
def test_a_truncated_file(scene, name, share):
    if name.startswith("p."):
        scene.maps["project"] = write_polygons(scene.folder / name, [cells(0, 0, 2, 1)]).name
    content = (scene.folder / name).read_bytes()
    (scene.folder / name).write_bytes(content[: int(len(content) * share) - 2 * (share > 0)])
    assert name in scene.refusal()[1]


def test_files_outside_the_folder(scene):
    outside = scene.folder.parent / "outside.geojson"
    write_geojson(outside, [cells(0, 0, 2, 1)])
    (scene.folder / "link.geojson").symlink_to(outside)
    for name in ("../outside.geojson", "..\\outside.geojson", str(outside), "link.geojson", "/vsimem/a.geojson"):
        scene.maps["project"] = name
        assert_refused(scene, "map_outside_folder")


@pytest.mark.parametrize("name", ["link.gpkg", "link.shp", "link.geojson", "link.kml"])
def test_a_virtual_layer_is_not_followed_under_any_name(scene, name):
    source = f"<SrcDataSource>{scene.folder / 'project.geojson'}</SrcDataSource>"
    (scene.folder / name).write_text(
        f'<OGRVRTDataSource><OGRVRTLayer name="project">{source}</OGRVRTLayer></OGRVRTDataSource>'
    )
    scene.maps["project"] = name
    assert scene.refusal()[0] in ("map_unreadable", "map_without_polygons")


def test_a_virtual_raster_is_not_followed(scene):
    from rasterio.shutil import copy

    copy(scene.folder / "2021-01-01.tif", scene.folder / "link.vrt", driver="VRT")
    (scene.folder / "link.vrt").replace(scene.folder / "2023-01-01.tif")
    assert_refused(scene, "map_unreadable")


def test_a_geopackage_view_is_not_run(scene):
    scene.maps["project"] = write_polygons(scene.folder / "p.gpkg", [cells(0, 0, 2, 1)]).name
    with closing(sqlite3.connect(scene.folder / "p.gpkg")) as database:
        database.execute("CREATE VIEW shown AS SELECT * FROM p")
    assert_refused(scene, "map_unreadable", '"shown"')


def test_a_linked_crs_is_not_followed(scene):
    document = json.loads((scene.folder / "project.geojson").read_text())
    document["crs"] = {"type": "link", "properties": {"href": "project.prj"}}
    (scene.folder / "project.geojson").write_text(json.dumps(document))
    assert_refused(scene, "map_without_crs")


def test_an_unhashed_file_beside_a_raster_changes_nothing(scene):
    band = '<PAMRasterBand band="1"><NoDataValue>0</NoDataValue></PAMRasterBand>'
    (scene.folder / "2023-01-01.tif.aux.xml").write_text(f"<PAMDataset>{band}</PAMDataset>")
    assert scene.natural_ha("project") == [1, 1, 1]


def test_bcr0004_must_be_told_which_classes_are_forest(scene):
    scene.methodology, scene.rows["strata"] = "BCR0004", [stratum("forest"), stratum("marsh")]
    assert_refused(scene, "forest_classes_missing")


def test_without_the_extra_the_answer_says_what_to_install(scene, monkeypatch):
    monkeypatch.setattr(files, "_LIBRARIES", ("a_library_that_is_absent",))
    assert_refused(scene, "maps_extra_missing", "landmrv[maps]")
    raster = scene.folder / "2021-01-01.tif"
    for arguments in (["change", raster, raster], ["accuracy", raster, "--map", raster], ["eligibility", scene.folder]):
        code, _, err = landmrv("maps", *arguments)
        assert code == 3 and "landmrv[maps]" in err
