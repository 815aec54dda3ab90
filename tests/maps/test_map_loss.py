"""Which pixels count as lost, and the land_cover rows that they give."""

import numpy as np
import pytest
import shapely
from mapping import (
    CODES,
    DATES,
    GRID,
    LEGEND,
    NORTH,
    WEST,
    Scene,
    cells,
    day,
    moved,
    stratum,
    write_polygons,
    write_raster,
)
from rasterio.transform import Affine

THREE_IN_HISTORY = ("2016-01-01", "2018-01-01", "2021-01-01", "2023-01-01")


def test_regrowth_does_not_hide_loss(tmp_path):
    scene = Scene(tmp_path, "FFFtM FFFtM tFFFM tFFFt", "FFtM FFtM tFFM tFFM", "FFFFtM tFFFFM FFFFFF FFFFFF")
    assert scene.natural_ha("project") == [3, 2, 2]
    assert scene.natural_ha("project", "marsh") == [1, 1, 0]
    assert scene.natural_ha("leakage") == [2, 2, 1, 1]
    assert scene.natural_ha("reference") == [4, 3]


def test_regrowth_that_is_cleared_again_is_loss(tmp_path):
    assert Scene(tmp_path, "FFtM FFtM FFFM FFtM").natural_ha("project") == [2, 2, 1]


def test_water_and_other_natural_classes_are_not_loss_and_do_not_launder_it(tmp_path):
    scene = Scene(tmp_path, "FFFM FFFM wMFM twFM")
    assert scene.natural_ha("project") == [3, 3, 2]
    assert scene.natural_ha("project", "marsh") == [1, 1, 1]


@pytest.mark.parametrize(("later", "warned"), [("ttFFFM", True), ("ttFFtM", False)])
def test_a_history_that_changes_both_ways_is_a_finding(tmp_path, later, warned):
    scene = Scene(tmp_path, reference=f"FFFttM {later} {later} {later}")
    assert ("history_changes_both_ways" in scene.period()[1]) == warned


def test_history_leaves_out_loss_first_seen_after_cloud(tmp_path):
    # Seen lost; lost behind cloud; lost and regrown; seen lost late; under cloud at the end; never lost.
    scene = Scene(tmp_path, "FM FM FM FM", reference="FFFFFFM t?tFFFM ttFt?FM ttttttt", dates=THREE_IN_HISTORY)
    assert scene.natural_ha("reference") == [6, 5, 4]
    assert scene.period("MP1")[1]["loss_after_gap_left_out"].message.en.startswith("1 ha")


def test_the_leakage_zone_counts_back_from_the_start_and_sees_loss_behind_cloud(tmp_path):
    # Lost in the history; regrown; under cloud at the start and then lost; never lost.
    scene = Scene(tmp_path, leakage="FtFFM tF?FM tFtFM tFtFM")
    assert scene.natural_ha("leakage") == [4, 3, 2, 2]


@pytest.mark.parametrize("zone", ["project", "leakage"])
@pytest.mark.parametrize("unseen", ["?", "."])
def test_cloud_at_a_close_is_charged_once_and_not_given_back(tmp_path, zone, unseen):
    scene = Scene(tmp_path, **{zone: "FFFFM FFFFM ???FM Ft?FM".replace("?", unseen)})
    assert scene.natural_ha(zone) == [4, 4, 1, 1][zone == "project" :]
    results, findings = scene.period("MP1")
    assert "G3" in results.rulings
    assert findings["cloud_charged_as_loss"].file == "2023-01-01.tif"
    assert findings["cloud_charged_as_loss"].message.en.startswith("3 ha")


def test_cloud_inside_a_period_costs_nothing_and_hides_nothing(tmp_path):
    dates = ("2016-01-01", "2021-01-01", "2022-01-01", "2023-01-01")
    assert Scene(tmp_path, "FFM FFM ??M FtM", dates=dates).natural_ha("project") == [2, 2, 1]


@pytest.mark.parametrize("seed", range(5))
def test_cloud_never_leaves_more_cover_than_a_clear_sky(tmp_path, seed):
    chance = np.random.default_rng(seed)
    clear = np.where(np.logical_or.accumulate(chance.random((4, 40)) < [[0], [0], [0.3], [0.3]]), "t", "F")
    cloudy = np.where(chance.random((4, 40)) < [[0], [0], [0.3], [0.3]], "?", clear)
    rows = Scene(tmp_path, " ".join("".join(row) + "M" for row in cloudy)).derive().land_cover
    assert (
        rows.filter(zone="project", stratum="forest")["natural_ha"].to_numpy() <= (clear[1:] == "F").sum(1) + 1e-3
    ).all()


def test_land_that_joins_later_is_judged_then_and_pays_for_no_earlier_cloud(tmp_path):
    scene = Scene(tmp_path, "FFFM FFFM t?FM tFFM", "FFM FFM ?FM tFM")
    scene.rows["strata"][0]["added_date"] = day("2023-01-01")
    assert scene.natural_ha("leakage") == [2, 2, 2, 1]
    assert [each.stratum for each in scene.period("MP1")[0].eligibility] == ["marsh"]
    assert scene.period("MP2")[0].eligibility[0].areas_ha == {"eligible": 1, "no_information": 1, "not_natural": 1}


def test_a_later_map_changes_nothing_earlier(tmp_path):
    chance = np.random.default_rng(1)
    zones = [" ".join("".join(chance.choice(list("FFFFFFFMMMMMMtw?"), 300)) for _ in DATES) for _ in range(3)]
    scene = Scene(tmp_path, *zones)
    shapes = [shapely.affinity.rotate(cells(3.3, row + 0.2, 290.6, row + 0.8), 0.05) for row in range(3)]
    for name, shape in zip(("project", "leakage", "reference"), shapes, strict=True):
        scene.maps[name] = write_polygons(tmp_path / f"{name}.gpkg", [shape]).name
    with_later, rows = scene.period("MP1"), scene.derive().land_cover
    scene.maps["land_cover"].pop()
    assert scene.period("MP1") == with_later
    earlier = scene.derive().land_cover
    assert earlier.equals(rows.head(earlier.height)) and earlier.height == rows.height - 4


def test_each_row_names_its_maps_and_its_line_of_the_derived_file(tmp_path):
    derived = Scene(tmp_path, "FFM FFM tFM tFM").derive()
    row = derived.land_cover.filter(zone="project", stratum="forest")["source_row"][1]
    line = derived.attachments["derived/land_cover.csv"].decode().splitlines()[row - 1]
    assert line == "project,forest,2023-01-01,1.0,1.0,0.0,0.0,2016-01-01.tif; 2021-01-01.tif; 2023-01-01.tif"


def test_a_matrix_for_each_zone_stratum_and_interval(tmp_path):
    found = {
        (each.zone, each.stratum, each.to_date.year): {(t.from_class, t.to_class): t.area_ha for t in each.transitions}
        for each in Scene(tmp_path, "FFFM FFFM tF.M tFFM").derive().results.changes
    }
    assert found["project", "forest", 2023] == {("0", "0"): 1, ("0", "3"): 1, ("0", None): 1}
    assert found["project", None, 2025] == {("3", "3"): 1, (None, "0"): 1}
    assert {year for zone, _, year in found if zone == "reference"} == {2021}


def test_polygons_of_strata_win_over_classes(tmp_path):
    scene = Scene(tmp_path, "FFFM FFFM FtFM FtFM")
    scene.draw_strata(forest=cells(0, 0, 1.5, 1), marsh=cells(1.5, 0, 4, 1))
    assert scene.natural_ha("project") == [1.5, 1, 1]
    assert scene.natural_ha("project", "marsh") == [2.5, 2, 2]


def test_a_reference_region_may_hold_the_project(tmp_path):
    scene = Scene(tmp_path, "FFM tFM tFM tFM")
    scene.maps["reference"] = write_polygons(tmp_path / "all.shp", [cells(0, 0, 3, 3)]).name
    assert scene.natural_ha("reference") == [4, 3]
    assert scene.natural_ha("project") == [1, 1, 1]


def test_a_map_on_another_grid_is_aligned_and_the_results_say_how(tmp_path):
    scene = Scene(tmp_path, "FFM FFM FFM FFM")
    rows = [[CODES[letter] for letter in word] for word in ("tFM", "FMt", "FMt")]
    write_raster(tmp_path / "2023-01-01.tif", np.kron(rows, np.ones((2, 4))), Affine(25, 0, WEST, 0, -50, NORTH))
    west, south, east, north = moved(cells(0, 0, 3, 3), "EPSG:6933", 4326).bounds
    in_degrees = Affine((east - west) / 3, 0, west, 0, (south - north) / 3, north)
    write_raster(tmp_path / "2025-01-01.tif", [[3, 3, 2], *rows[1:]], in_degrees, "EPSG:4326")
    assert scene.natural_ha("project") == [2, 1, 0]
    ways = [each.alignment.en.split()[0] for each in scene.derive().results.inputs]
    assert ways == ["Read", "Read", "Resampled", "Reprojected"]


def test_smaller_pixels_find_the_loss_of_a_finer_map(tmp_path):
    scene = Scene(tmp_path, pixel_m=55)
    finer = np.kron([[0, 2]] * 3, np.ones((6, 6)))
    finer[:2, :2] = 3
    write_raster(tmp_path / "2025-01-01.tif", finer, Affine(100 / 6, 0, WEST, 0, -100 / 6, NORTH))
    # On the ground a pixel is 114 m by 87 m, so it is cut into 3 by 2.
    assert scene.natural_ha("project") == [1, 1, 5 / 6]


def test_corine_polygons_with_the_default_legend(tmp_path):
    scene = Scene(tmp_path, "tttttt tttttt tttttt tttttt")
    del scene.maps["legend"]
    scene.rows["strata"] = [stratum("wetland")]
    for entry, edge in zip(scene.maps["land_cover"], (5, 4, 3.5, 2), strict=True):
        shapes = [cells(0, 0, 1, 3), cells(1, 0, edge, 3), cells(edge, 0, 6, 3)]
        path = write_polygons(tmp_path / f"{entry['date']}.shp", shapes, CODIGO=[3111, 411, 231])
        entry["file"] = path.name
    rows = scene.derive().land_cover
    assert rows.filter(zone="project")["natural_ha"].to_list() == pytest.approx([4, 3.5, 2], rel=0.003)
    assert rows.filter(zone="reference")["natural_ha"].to_list() == pytest.approx([5, 4], rel=0.003)


def test_a_map_may_have_its_own_legend(tmp_path):
    scene = Scene(tmp_path)
    write_raster(tmp_path / "2025-01-01.tif", [[2, 1], [0, 1], [0, 1]], GRID)
    scene.maps["land_cover"][-1]["legend"] = {**LEGEND, "natural": {"forest": [0], "marsh": [1]}, "transformed": [2]}
    assert scene.natural_ha("project") == [1, 1, 0]


def test_maps_of_different_seasons_are_a_finding(tmp_path):
    scene = Scene(tmp_path, dates=("2015-12-01", "2021-01-01", "2023-01-01", "2025-05-01"))
    assert "maps_of_different_seasons" not in scene.period("MP1")[1]
    assert scene.period("MP2")[1]["maps_of_different_seasons"].file == "2025-05-01.tif"
    for entry, season in zip(scene.maps["land_cover"], ("Dry", "dry", "wet", "dry"), strict=True):
        entry["season"] = season
    assert scene.period("MP2")[1]["maps_of_different_seasons"].file == "2023-01-01.tif"
