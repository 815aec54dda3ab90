"""Keys, references and plausibility: each problem is raised on the row that has it, and sound data raise none."""

import datetime as dt
import re

import pytest
from checking import CASES, connect, make_settings, read_case

from landmrv.expectations.queries import PROBLEMS
from landmrv.schema.findings import MAX_LISTED, errors, grouped
from landmrv.tasks.checks import check_project, with_acceptances

STRATA = [{"stratum": "forest", "activity": "conservation", "area_ha": 100}]
PLANTED = [{**STRATA[0], "activity": "restoration"}]


def plots(campaign="C1", count=5, **values):
    return [
        {"campaign": campaign, "plot": f"FOR-0{n}", "stratum": "forest", "area_m2": 500, **values}
        for n in range(1, count + 1)
    ]


def in_plots(each_plot, campaign="C1"):
    return [{"campaign": campaign, "plot": f"FOR-0{n}", **row} for n in range(1, 6) for row in each_plot(n)]


def trees(campaign="C1", grown_cm=0, **values):
    stem = {"species": "Inga edulis", "height_m": 14, "wood_density": 0.6, **values}
    return in_plots(
        lambda n: [{"tree": str(t), "dbh_cm": 10 + t + n / 10 + grown_cm, **stem} for t in range(10)], campaign
    )


def soil(**values):
    layer = {"core": "1", "carbon_pct": 3, "bulk_density_g_cm3": 1.1}
    return in_plots(lambda n: [{**layer, "top_cm": top, "bottom_cm": top + 10, **values} for top in (0, 10, 20)])


def quadrats(**values):
    frame = {"quadrat": "1", "pool": "herbs", "area_m2": 1, "fresh_kg": 2, "sample_fresh_g": 300, "sample_dry_g": 100}
    return in_plots(lambda n: [{**frame, **values}])


def deadwood(**values):
    piece = {"transect": "1", "length_m": 25, "diameter_cm": 8, "wood_density": 0.4, **values}
    return in_plots(lambda n: [{"piece": "1", **piece}, {"piece": "2", **piece}])


def changed(rows, index=1, **values):
    """The rows with one changed: by default the second, which is row 3 of its file."""
    return [{**row, **values} if at == index else row for at, row in enumerate(rows)]


def scaled(rows, column, factor):
    return [{**row, column: row[column] * factor} for row in rows]


def cover(natural_ha):
    return [{"zone": "project", "stratum": "forest", "date": "2020-01-01", "natural_ha": natural_ha}]


def fire(**values):
    return [{"date": "2020-05-01", "stratum": "forest", "area_ha": 10, "vegetation": "savanna", **values}]


def two_campaigns(later_trees=None, later_plots=None, earlier_trees=None):
    stems = (earlier_trees or trees()) + (later_trees or trees("C2", 2))
    return {"plots": plots() + (later_plots or plots("C2")), "trees": stems}


def check(**tables):
    settings = make_settings(carbon={"pools": ["trees", "herbs", "deadwood", "soil"], "baseline_campaign": "C0"})
    return check_project(connect(**{"strata": STRATA, "plots": plots(), **tables}), settings, tables)


PLACED = plots(latitude=4.6, longitude=-44.1, date="2021-06-01")
SAPLINGS = in_plots(lambda n: [{"tree": f"s{t}", "dbh_cm": 1 + t, "sampled_m2": 25} for t in range(6)])
FACTOR = {"stratum": "forest", "pool": "trees", "carbon_tc_ha": 90, "uncertainty_pct": 0.15, "source": "made up"}

# The problem, the tables that have it, and its row (None for a whole column).
CASES_OF = [
    ("plot_without_trees", {"plots": plots(count=6), "trees": trees()}, 7),
    ("campaign_late", {"strata": PLANTED, "plots": plots(date="2022-07-03")}, 2),
    ("campaign_early", {"strata": PLANTED, "plots": plots("C0", date="2018-12-30")}, 2),
    ("duplicate_record", {"trees": changed(trees(), tree="0")}, 3),
    ("unknown_plot", {"soil": changed(soil(), 2, plot="SAV-77")}, 4),
    ("unknown_stratum", {"plots": changed(plots(), stratum="forrest")}, 3),
    ("unknown_period", {"risks": [{"period": "MP9", "risk": "fire"}]}, 2),
    ("unknown_name", {"barriers": [{"barrier": "cost", "alternative": "pasture"}]}, 2),
    ("campaign_not_named", {"plots": plots() + plots("C7")}, 7),
    ("campaign_misspelt", {"plots": changed(plots(), campaign="c-1")}, 3),
    ("live_stem_without_diameter", {"trees": changed(trees(), dbh_cm=None)}, 3),
    ("subplot_over_plot", {"trees": changed(trees(), sampled_m2=600)}, 3),
    ("dry_above_fresh", {"quadrats": changed(quadrats(), sample_dry_g=301)}, 3),
    ("no_fresh_subsample", {"quadrats": changed(quadrats(), sample_fresh_g=None)}, 3),
    ("no_dry_subsample", {"quadrats": changed(quadrats(), sample_dry_g=None)}, 3),
    ("layer_upside_down", {"soil": changed(soil(), 2, bottom_cm=20)}, 4),
    ("layers_overlap", {"soil": changed(soil(), top_cm=5)}, 3),
    ("layer_gap", {"soil": changed(soil(), top_cm=12)}, 3),
    ("transect_lengths_differ", {"deadwood": changed(deadwood(), length_m=3)}, 3),
    ("size_class_missing", {"deadwood": changed(deadwood(size_class="big"), transect="2", size_class="fine")}, 2),
    ("size_class_blank", {"deadwood": changed(deadwood(size_class="big"), size_class=None)}, 3),
    ("piece_without_diameter", {"deadwood": changed(deadwood(), diameter_cm=None)}, 3),
    ("fire_over_stratum", {"fires": fire(area_ha=101)}, 2),
    ("drained_over_fire", {"fires": fire(drained_organic_ha=11)}, 2),
    ("cover_over_stratum", {"land_cover": cover(100.5)}, 2),
    ("cover_far_over_stratum", {"land_cover": cover(1000)}, 2),
    ("stratum_over_cover", {"strata": STRATA, "land_cover": cover(10)}, 2),
    ("stands_too_dense", {"trees": scaled(trees(height_m=None), "dbh_cm", 10)}, None),
    ("stems_too_stout", {"trees": scaled(trees(height_m=5), "dbh_cm", 4)}, None),
    ("stems_too_slender", {"trees": scaled(trees(), "dbh_cm", 0.01)}, None),
    ("stems_too_thin", {"trees": scaled(trees(height_m=None), "dbh_cm", 0.01)}, None),
    ("harvests_too_heavy", {"quadrats": quadrats(fresh_kg=900)}, None),
    ("depths_too_shallow", {"soil": scaled(scaled(soil(), "top_cm", 0.01), "bottom_cm", 0.01)}, None),
    ("layers_thick", {"soil": scaled(scaled(soil(), "top_cm", 15), "bottom_cm", 15)}, None),
    ("pieces_too_thick", {"deadwood": deadwood(diameter_cm=80)}, None),
    ("soil_carbon_as_fraction", {"soil": soil(carbon_pct=0.03)}, None),
    ("soil_carbon_as_fraction", {"soil": soil(carbon_pct=0.48, bulk_density_g_cm3=0.1)}, None),
    ("soil_carbon_low", {"soil": soil(carbon_pct=0.4, bulk_density_g_cm3=1.6)}, None),
    ("plant_carbon_as_fraction", {"quadrats": changed(quadrats(), carbon_pct=0.45)}, 3),
    ("uncertainty_as_fraction", {"factors": [FACTOR]}, 2),
    ("height_zero", {"trees": changed(trees(), height_m=0)}, 3),
    ("too_tall", {"trees": changed(trees(), height_m=84)}, 3),
    ("too_short", {"trees": changed(trees(), height_m=1.4)}, 3),
    ("bole_over_height", {"trees": changed(trees(), commercial_height_m=15)}, 3),
    ("stem_stands_out", {"trees": changed(trees(), dbh_cm=111)}, 3),
    ("stem_below_the_rest", {"trees": changed(trees(), dbh_cm=1.1)}, 3),
    ("stem_large_for_subplot", {"trees": changed(SAPLINGS, dbh_cm=20) + trees()}, 3),
    ("wood_density_extreme", {"trees": changed(trees(), wood_density=0.06)}, 3),
    ("wood_density_unusual", {"trees": changed(trees(), wood_density=0.16)}, 3),
    ("species_near_miss", {"trees": changed(trees(), species="Inga edulsi")}, 3),
    ("tree_shrank", two_campaigns(changed(trees("C2", 2), dbh_cm=9)), 53),
    ("tree_leapt", two_campaigns(changed(trees("C2", 2), dbh_cm=24)), 53),
    ("tree_revived", two_campaigns(earlier_trees=changed(trees(), status="dead")), 53),
    ("basal_area_high", {"trees": trees(), "plots": changed(plots(), area_m2=15)}, 3),
    ("basal_area_low", {"trees": trees(), "plots": changed(plots(), area_m2=70_000)}, 3),
    ("plot_copied", two_campaigns(trees("C2")), 7),
    ("plot_name_variant", two_campaigns(later_plots=[*plots("C2"), {**plots("C2")[0], "plot": "for 1"}]), 12),
    ("plot_changed_stratum", two_campaigns(later_plots=changed(plots("C2"), stratum="marsh")), 8),
    ("plot_changed_area", two_campaigns(later_plots=changed(plots("C2"), area_m2=400)), 8),
    ("plot_date_far", {"plots": changed(PLACED, date="2012-06-01")}, 3),
    ("coordinates_swapped", {"plots": changed(PLACED, latitude=-44.1, longitude=4.6)}, 3),
    ("coordinates_swapped", {"plots": plots(latitude=-74.1, longitude=4.6)}, 2),
    ("coordinates_far", {"plots": changed(PLACED, longitude=44.1)}, 3),
    ("size_slipped", {"plots": changed(plots(), area_m2=5000)}, 3),
    ("subsample_over_harvest", {"quadrats": changed(quadrats(), sample_fresh_g=3000)}, 3),
    ("dry_share_low", {"quadrats": changed(quadrats(), sample_dry_g=1)}, 3),
    ("plant_carbon_low", {"quadrats": changed(quadrats(), carbon_pct=4.5)}, 3),
    ("harvest_unusual", {"quadrats": changed(quadrats(), fresh_kg=20)}, 3),
    ("soil_too_rich_for_density", {"soil": changed(soil(), carbon_pct=30)}, 3),
    ("soil_too_dense", {"soil": changed(soil(), bulk_density_g_cm3=2.4)}, 3),
    ("soil_carbon_unusual", {"soil": changed(soil(), carbon_pct=0.3)}, 3),
    ("piece_stands_out", {"deadwood": changed(deadwood(), diameter_cm=80)}, 3),
]


@pytest.mark.parametrize(("problem", "tables", "row"), CASES_OF, ids=[case[0] for case in CASES_OF])
def test_each_problem_is_found_in_its_row(problem, tables, row):
    expected = PROBLEMS[problem]
    found = [each for each in check(**tables) if each.code == expected.code]
    assert (found[0].row, found[0].severity) == (row, expected.severity)
    assert max(re.split("{.*?}", expected.message.en), key=len) in found[0].message.en


def test_every_problem_has_a_case():
    assert {case[0] for case in CASES_OF} == set(PROBLEMS)


@pytest.mark.parametrize(
    "tables",
    [
        {**two_campaigns(), "soil": soil(), "quadrats": quadrats(), "deadwood": deadwood(), "land_cover": cover(100)},
        {"plots": PLACED, "trees": SAPLINGS + trees(), "fires": fire(area_ha=100)},
        {"soil": soil(carbon_pct=52, bulk_density_g_cm3=0.07)},
        {"trees": trees(dbh_cm=12)},
        {"trees": trees(dbh_cm=0.6, height_m=1.6)},
        {"trees": changed(trees(), status="dead", dbh_cm=None, height_m=0)},
        {"trees": changed(changed(trees(), species="Inga sp. 1"), 2, species="Inga sp. 2")},
        {"quadrats": changed(quadrats(), fresh_kg=0, sample_fresh_g=None, sample_dry_g=None)},
        {"deadwood": changed(deadwood(), transect="2", diameter_cm=None, wood_density=None)},
        {"plots": changed(changed(plots(), plot="1-11"), 2, plot="11-1")},
        {"strata": PLANTED, "plots": plots("C0", date="2019-01-01") + plots(date="2022-07-02")},
    ],
    ids=[
        "all",
        "nested",
        "peat",
        "even-aged",
        "saplings",
        "dead",
        "morphospecies",
        "bare",
        "empty line",
        "names",
        "on time",
    ],
)
def test_sound_data_raise_nothing(tables):
    assert check(**tables) == []


@pytest.mark.parametrize("case", sorted(path.name for path in CASES.iterdir() if path.is_dir()))
def test_the_cases_have_no_errors(case):
    settings, tables = read_case(CASES / case)
    assert errors(check_project(connect(**tables), settings)) == []


def test_a_near_miss_gets_a_suggestion():
    [found] = check(soil=changed(soil(), 0, plot="for 1"))
    assert found.fix.es.startswith("¿Quiso decir «FOR-01»?")


def test_a_mistyped_campaign_concerns_every_period():
    found = {each.code: each for each in check(trees=changed(trees(), campaign="C11"))}
    assert found["unknown_plot"].campaign is None
    assert found["campaign_not_named"].campaign == "C11"


def test_a_flood_is_counted_in_full_but_listed_in_part():
    stems = [{"campaign": "C1", "plot": "FOR-01", "tree": str(tag)} for tag in range(MAX_LISTED + 700)]
    found = check(trees=stems)
    assert len(found) == MAX_LISTED + 1
    assert [group.count for group in grouped(found)] == [MAX_LISTED + 700]


@pytest.mark.parametrize("absurd", [0.0, -5.0, 1e308, -1e308, 1e-320, None])
def test_values_that_are_out_of_range_break_no_query(absurd):
    def spoilt(rows):
        numbers = [name for name, value in rows[0].items() if isinstance(value, int | float)]
        return rows + [{**rows[0], name: absurd} for name in numbers] + [{**rows[0], **dict.fromkeys(numbers, absurd)}]

    tables = {
        "plots": PLACED,
        "trees": trees(sampled_m2=9),
        "soil": soil(),
        "quadrats": quadrats(),
        "deadwood": deadwood(),
    }
    found = check(**{name: spoilt(rows)[::-1] for name, rows in tables.items()})
    assert {each.table for each in found if each.code == "duplicate_record"} == set(tables)


def test_growth_is_judged_by_the_plots_dates():
    later = {**two_campaigns(changed(trees("C2", 2), dbh_cm=24))}
    later["plots"] = plots(date=dt.date(2020, 6, 1)) + plots("C2", date=dt.date(2023, 6, 1))
    assert check(**later) == []


def test_only_warnings_and_possible_false_alarms_can_be_accepted():
    found = check(
        trees=changed(changed(trees(), height_m=0), 2, height_m=0), soil=changed(soil(carbon_pct=0.03), top_cm=5)
    )
    accept = [
        {"code": "height_zero", "rows": [3], "reason": "The top is broken."},
        {"code": "carbon_as_fraction", "table": "soil", "reason": "Dune sand."},
        {"code": "layers_overlap", "reason": "Please."},
    ]
    judged = with_acceptances(found, make_settings(checks={"accept": accept}))
    assert {(each.code, each.row): (each.severity, each.accepted) for each in judged} == {
        ("height_zero", 3): ("warning", "The top is broken."),
        ("height_zero", 4): ("warning", None),
        ("carbon_as_fraction", None): ("warning", "Dune sand."),
        ("layers_overlap", 3): ("error", None),
    }


def test_accuracy_points_without_maps_are_not_passed_over():
    [found] = check(accuracy_points=[{"date": "2020-01-01", "point": "1"}])
    assert found.code == "accuracy_points_without_maps"


def test_the_manual_names_every_code():
    manual = (CASES.parents[1] / "docs" / "checks.md").read_text(encoding="utf-8")
    assert [problem.code for problem in PROBLEMS.values() if f"`{problem.code}`" not in manual] == []
