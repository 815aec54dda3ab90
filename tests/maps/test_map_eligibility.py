"""Eligible land under each methodology, the leakage belt, and plots that stray."""

import math

import pytest
from mapping import DATES, LEGEND, Scene, cells, day, degrees, stratum

from landmrv.carbon.maps.legend import Key, Meaning
from landmrv.inputs.maps.zones import read_zones
from landmrv.schema.settings.maps import Legend


def areas(scene, period="MP2"):
    return {each.stratum: pytest.approx(each.areas_ha, abs=1e-3) for each in scene.period(period)[0].eligibility}


def test_conservation_needs_natural_cover_throughout(tmp_path):
    dates = ("2016-01-01", "2018-01-01", "2021-01-01")
    # Kept; cloud between; cleared between; regrown; lost; cloud at first; never natural.
    found = areas(Scene(tmp_path, "FFFtF?tM F?tFFFtM FFFFtFtM", dates=dates))
    assert found["forest"] == {"eligible": 2, "not_natural": 3, "no_information": 1}
    assert found[None] == {"no_stratum": 1}


def test_bcr0004_excludes_forest(tmp_path):
    scene = Scene(tmp_path, legend={**LEGEND, "forest": [0]})
    scene.methodology = "BCR0004"
    assert areas(scene) == {"forest": {"forest": 1}, "marsh": {"eligible": 1}}


@pytest.mark.parametrize(
    ("methodology", "reason", "expected"),
    [
        ("BCR0007", None, {"eligible": 1, "natural": 2, "not_transformed": 1, "no_information": 1}),
        ("BCR0007", "Ecological.", {"eligible": 1, "natural": 2, "not_transformed": 1, "no_information": 1}),
        ("BCR0001", None, {"eligible": 2, "forest": 1, "natural": 1, "no_information": 1}),
        ("BCR0001", "Ecological.", {"eligible": 4, "no_information": 1}),
    ],
)
def test_restoration_needs_land_without_natural_cover(tmp_path, methodology, reason, expected):
    legend = {**LEGEND, "natural": [0, 2], "forest": [0]}
    scene = Scene(tmp_path, "tFtw? ttMwt", dates=DATES[:2], legend=legend, ecological_restoration=reason)
    scene.methodology, scene.rows["strata"] = methodology, [stratum("planted", "restoration")]
    assert areas(scene) == {"planted": expected}


def test_added_land_is_judged_on_its_own_start_and_in_its_own_period(tmp_path):
    dates = ("2016-01-01", "2019-01-01", "2021-01-01", "2024-01-01")
    scene = Scene(tmp_path, "tFt ttt ttt ttF", dates=dates, legend={**LEGEND, "natural": [0, 2]})
    added = stratum("added", "restoration", start_date=day("2024-02-01"), added_date=day("2024-01-15"))
    scene.rows["strata"] = [stratum("first", "restoration"), added]
    scene.draw_strata(first=cells(0, 0, 1, 1), added=cells(1, 0, 3, 1))
    assert areas(scene, "MP1") == {"first": {"eligible": 1}}
    assert scene.period("MP1")[0].conditions[0].state == "met"
    assert areas(scene, "MP2")["added"] == {"eligible": 1, "natural": 1}


@pytest.mark.parametrize(
    ("area_ha", "first", "state"),
    [(2.0, "2016-01-01", "met"), (2.1, "2016-01-01", "failed"), (2.0, "2018-01-01", "open")],
)
def test_the_condition(tmp_path, area_ha, first, state):
    scene = Scene(tmp_path, "FFtM FFFM", dates=(first, "2021-01-01"))
    scene.rows["strata"][0]["area_ha"] = area_ha
    results, findings = scene.period()
    (condition,) = results.conditions
    assert (condition.id, condition.state, condition.blocks_final) == ("eligibility", state, state == "failed")
    assert ("area_not_eligible" in findings) == (state != "met")


def test_with_boundaries_alone_an_area_is_held_against_its_polygon(tmp_path):
    scene = Scene(tmp_path, land_cover=[])
    scene.draw_strata(forest=cells(0, 0, 1.5, 1), marsh=cells(1.5, 0, 9, 1))
    finding = scene.period()[1]["area_over_polygon"]
    assert finding.row == 3 and "cover 0.5 ha" in finding.message.en


def test_a_belt_is_the_land_within_the_mobility_distance(tmp_path):
    scene = Scene(tmp_path, leakage=None, leakage_belt_m=500)
    scene.maps["leakage"] = None
    shapes = read_zones(tmp_path, scene.settings.maps).shapes
    assert shapes["leakage"].area == pytest.approx(shapes["project"].length * 500 + math.pi * 500**2, rel=1e-3)


@pytest.mark.parametrize("drawn", [False, True])
def test_plots_outside_their_stratum(tmp_path, drawn):
    scene = Scene(tmp_path)
    if drawn:
        scene.draw_strata(forest=cells(0, 0, 1, 1), marsh=cells(1, 0, 2, 1))
        scene.maps["land_cover"] = []
    places = {"inside": (0.5, 0.5), "on the edge": (1.05, 0.5), "in the marsh": (1.5, 0.5), "away": (0.5, 9)}
    scene.rows["plots"] = [
        {"campaign": "C2" if name == "away" else "C1", "plot": name, "stratum": "forest", **degrees(*place)}
        for name, place in places.items()
    ]
    stray = scene.period("MP1")[1]["plot_outside_stratum"]
    assert (stray.row, stray.message.en[-16:]) == (4, 'lies in "marsh".')
    assert [each.plot for each in scene.period("MP1")[0].stray_plots] == ["in the marsh"]
    assert "outside the project" in scene.period("MP2")[1]["plot_outside_stratum"].message.en


def test_corine_matches_by_first_digits_and_the_project_s_legend_wins():
    key = Key(Legend.model_validate({"corine": True, "natural": {"páramo": [3211]}, "other": [5, 412]}))
    assert key.meaning("3.1.1.2") == Meaning("natural", None, forest=True)
    assert key.meaning("315") == Meaning("transformed", None, forest=True)
    assert key.meaning("321121") == Meaning("natural", "páramo")
    assert [key.meaning(code).cover for code in ("231", "511", "412")] == ["transformed", "other", "other"]
    assert key.meaning("323") is key.meaning("31") is None
    assert Key(Legend(transformed=("1",))).meaning("12") is None
