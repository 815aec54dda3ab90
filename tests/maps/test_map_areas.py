"""True areas, against pyproj's geodesics, shapely's overlay and R's cross-tabulation."""

import csv
from collections import Counter

import numpy as np
import pyproj
import pytest
import rasterio
import shapely
from mapping import NORTH, WEST, cells, moved, write_polygons, write_raster
from rasterio.transform import Affine
from running import answer, landmrv

from landmrv.inputs.maps.coverage import Patchwork
from landmrv.inputs.maps.tally import Numbering

GEOD = pyproj.Geod(ellps="WGS84")


def transitions(*arguments, value="area_ha"):
    return {(each["from"], each["to"]): each[value] for each in answer("maps", "change", *arguments)["transitions"]}


def test_plum_island_gives_the_reference_counts(shared):
    folder = shared / "data" / "landcover_plum_island"
    rows = list(csv.DictReader((folder / "ref_crosstab.csv").read_text().splitlines()))
    for years in {(row["year_from"], row["year_to"]) for row in rows}:
        own = [row for row in rows if (row["year_from"], row["year_to"]) == years]
        found = transitions(*(folder / f"lu_pie_{year}.tif" for year in years), value="pixels")
        assert found == {(int(row["from"]), int(row["to"])): int(row["pixels"]) for row in own}


@pytest.mark.parametrize(
    ("crs", "place", "across", "down", "turn"),
    [
        ("EPSG:4326", (-77.5, 1.2), 0.0003, 0.0002, 0),
        ("EPSG:4326", (25, 66), 0.001, 0.001, 0),
        ("EPSG:3857", (-77.5, 1.2), 30, 30, 0),
        ("EPSG:3857", (25, 66), 100, 100, 0),
        ("EPSG:9377", (-78.9, 1.6), 30, 30, 0),
        ("EPSG:32618", (-77.5, 1.2), 10, 45, 0),
        ("EPSG:32618", (-77.5, 1.2), 30, -30, 25),
        ("EPSG:2263", (-74, 40.7), 100, 100, 0),
    ],
)
def test_a_parcel_has_the_same_hectares_in_any_system(tmp_path, crs, place, across, down, turn):
    parcel = shapely.Polygon(
        np.array([(0, 0), (0.004, 0.0007), (0.0031, 0.0033), (0.0016, 0.0012), (0, 0.002)]) + place
    )
    x, y = shapely.get_coordinates(moved(shapely.Point(place), 4326, crs))[0]
    cos, sin = np.cos(np.radians(turn)), np.sin(np.radians(turn))
    a, b, d, e = across * cos, down * sin, across * sin, -down * cos
    raster = write_raster(
        tmp_path / "a.tif", np.ones((200, 200)), Affine(a, b, x - 100.3 * (a + b), d, e, y - 100.3 * (d + e)), crs
    )
    zone = write_polygons(tmp_path / "parcel.gpkg", [parcel], "EPSG:4326")
    true_ha = GEOD.geometry_area_perimeter(parcel)[0] / 10_000
    assert transitions(raster, raster, "--zones", zone) == {(1, 1): pytest.approx(true_ha, rel=1e-4)}


@pytest.mark.parametrize("name", ["zone.gpkg", "zone.shp", "zone.geojson", "zone.kml", "año 1!.shp"])
def test_each_format_gives_the_same_zones(tmp_path, name):
    holed = shapely.difference(cells(0, 0, 3, 3), cells(1, 1, 2, 2))
    crs = "EPSG:4326" if name.endswith("kml") else "EPSG:9377"
    shapes = list(moved([holed, cells(3, 0, 3.5, 3)], "EPSG:6933", crs))
    write_polygons(tmp_path / f"zone.{name.split('.')[1]}", shapes, crs, Estrato=["ciénaga", "b"])
    for path in list(tmp_path.iterdir()):
        path.rename(path.with_stem(name.split(".")[0]))
    raster = write_raster(tmp_path / "a.tif", np.ones((3, 4)))
    found = answer("maps", "change", raster, raster, "--zones", tmp_path / name, "--field", "estrato")["transitions"]
    assert {each["zone"]: each["area_ha"] for each in found} == pytest.approx({"ciénaga": 8, "b": 1.5}, rel=1e-4)


def test_the_whole_earth(tmp_path):
    raster = write_raster(tmp_path / "a.tif", np.ones((180, 360)), Affine(1, 0, -180, 0, -1, 90), "EPSG:4326")
    # The surface of the WGS 84 ellipsoid is 510,065,621.7 km2.
    assert transitions(raster, raster) == {(1, 1): pytest.approx(51_006_562_170, rel=1e-4)}


@pytest.mark.parametrize("seed", range(10))
def test_shares_of_pixels_match_an_overlay(seed):
    corners = np.random.default_rng(seed).uniform(-6, 6, (9, 2))
    shape = shapely.make_valid(shapely.Polygon(corners.round(seed % 3)), method="structure", keep_collapsed=False)
    patchwork, total = Patchwork([shape]), 0
    for frame in patchwork.frames():
        footprint = patchwork.footprint(frame)
        shares = footprint.whole.astype(float)
        shares[footprint.cut_pixels] = footprint.cut_shares
        rows, columns = np.divmod(np.arange(len(shares)), frame.width) + np.array([[frame.row], [frame.column]])
        assert shares == pytest.approx(
            shapely.area(shapely.box(columns, rows, columns + 1, rows + 1) & shape), abs=1.1e-3
        )
        total += shares.sum()
    assert total == pytest.approx(shape.area, abs=0.01)


@pytest.mark.parametrize(
    ("dtype", "classes"),
    [("uint8", [0, 1, 255]), ("int8", [-128, 0, 127]), ("int32", [-5, 231, 3211111]), ("float32", [0, 7, 2**24])],
)
@pytest.mark.parametrize("patch", [1, 50])
def test_counts_across_tiles(tmp_path, dtype, classes, patch):
    picks = (
        np.random.default_rng(0).integers(3, size=(2, 550 // patch, 1050 // patch)).repeat(patch, 1).repeat(patch, 2)
    )
    rasters = [write_raster(tmp_path / f"{index}.tif", np.take(classes, picks[index]), dtype=dtype) for index in (0, 1)]
    counts = {(classes[a], classes[b]): ((picks[0] == a) & (picks[1] == b)).sum() for a in range(3) for b in range(3)}
    assert transitions(*rasters, value="pixels") == counts
    assert transitions(*rasters) == pytest.approx(counts, rel=1e-6)


def test_many_maps_of_many_classes_are_numbered_without_overflow():
    columns = np.random.default_rng(0).integers(0, 250, (14, 3000)).astype(np.uint8).repeat(2, axis=1)
    numbered = Numbering(list(columns))
    assert (numbered.values(numbered.numbers) == columns).all()
    assert numbered.compact().shape[1] == len(Counter(map(bytes, columns.T)))


@pytest.mark.parametrize("shift_m", [0, 10])
@pytest.mark.parametrize("how", ["nodata", "nan", "mask"])
def test_zero_is_a_class_unless_it_is_declared_as_no_data(tmp_path, how, shift_m):
    before = write_raster(tmp_path / "a.tif", [[0, 0, 1, 1]])
    grid, path = Affine(100, 0, WEST + shift_m, 0, -100, NORTH), tmp_path / "b.tif"
    assert transitions(before, write_raster(path, [[0, 1, 0, 1]], grid), value="pixels") == dict.fromkeys(
        [(0, 0), (0, 1), (1, 0), (1, 1)], 1
    )
    if how == "mask":
        with rasterio.open(path, "r+") as raster:
            raster.write_mask(np.array([[0, 255, 0, 255]], "uint8"))
    elif how == "nan":
        write_raster(path, [[np.nan, 1, np.nan, 1]], grid, dtype="float32")
    else:
        write_raster(path, [[0, 1, 0, 1]], grid, nodata=0)
    found = answer("maps", "change", before, path)
    assert [(each["from"], each["to"]) for each in found["transitions"]] == [(0, 1), (1, 1)]
    assert [(each["from"], each["to"]) for each in found["on_one_map"][:2]] == [(0, None), (1, None)]


def test_maps_are_compared_on_the_finer_grid_where_both_have_data(tmp_path):
    coarse = write_raster(tmp_path / "a.tif", [[1, 2, 2]])
    fine = write_raster(tmp_path / "b.tif", [[1, 3, 2, 2], [1, 1, 2, 2]], Affine(50, 0, WEST, 0, -50, NORTH))
    assert transitions(coarse, fine) == pytest.approx({(1, 1): 0.75, (1, 3): 0.25, (2, 2): 1})
    _, out, err = landmrv("maps", "change", coarse, fine)
    assert "Resampled by nearest neighbour" in out
    assert "1 ha have data on only one" in err


def test_a_shifted_raster_is_matched_by_place(tmp_path):
    before = write_raster(tmp_path / "a.tif", [[1, 2, 3]])
    after = write_raster(tmp_path / "b.tif", [[2, 5, 6]], Affine(100, 0, WEST + 100, 0, -100, NORTH))
    assert transitions(before, after, value="pixels") == {(2, 2): 1, (3, 5): 1}
    assert answer("maps", "change", before, after)["findings"][0]["message"].startswith("2 ha")


def test_rasters_of_different_places_are_refused(tmp_path):
    before = write_raster(tmp_path / "a.tif", [[1]])
    after = write_raster(tmp_path / "b.tif", [[1]], Affine(100, 0, 0, 0, -100, 0))
    code, _, err = landmrv("maps", "change", before, after)
    assert code == 3 and "maps_share_no_land" in err
