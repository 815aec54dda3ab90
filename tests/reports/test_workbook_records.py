"""Every way in which records become plot values, as IronCalc works it out from the formulas."""

import math

import pytest
from calculating import calculate, settings_for
from recalculating import Recalculated, summary_of, workbooks
from worked import REFERENCE, SIMPLE, STEADY, TWO_YEARS, cores, cover, inventory

from landmrv.reports.workbook import basis
from landmrv.schema.period_data import OnRecord
from landmrv.schema.results import Vintage

PLANTED = [{"stratum": "a", "activity": "restoration", "area_ha": 100}]
HALF = {"carbon_fraction": 0.5}


def checked(tmp_path, settings, **rows):
    """The last period's workbook, every formula of which gives what the calculation gave."""
    path, results = workbooks(tmp_path, settings, **{"strata": PLANTED, **rows})[-1]
    book = Recalculated(path)
    assert book.disagreements() == []
    assert book.summary() == pytest.approx(summary_of(results))
    return book


def test_stems_take_their_own_equation_and_area_and_the_dead_do_not_count(tmp_path):
    allometry = {"default": "10 * dbh_cm", "habit": {"palm": "-height_m ** 2 + 200"}, "root_shoot_ratio": 0.25}
    settings = settings_for("BCR0007", ["trees", "roots"], TWO_YEARS[:1], HALF, allometry=allometry)
    rows = inventory(("C1", "a", [10, 0]))
    stem = {"campaign": "C1", "plot": "a1"}
    rows["trees"] += [
        {**stem, "tree": "2", "dbh_cm": 3, "sampled_m2": 10},
        {**stem, "tree": "3", "dbh_cm": 15, "height_m": 10, "habit": "Palm"},
        {**stem, "tree": "4", "dbh_cm": 90, "status": "dead"},
    ]
    book = checked(tmp_path, settings, **rows)
    # (200 + 100) kg on 100 m2 and 30 kg on 10 m2 are 60 t/ha.
    assert book.column("Plots", "Trees (t C/ha)") == pytest.approx([30, 0])
    assert book.column("Trees", "Equation") == ["B2", "B2", "B1", None]
    book.change(book.named("allometry_root_shoot_ratio"), 0.5)
    assert book.column("Plots", "Roots (t C/ha)") == pytest.approx([15, 0])


def test_roots_are_live_where_trees_do_not_count(tmp_path):
    settings = settings_for("BCR0007", ["roots"], TWO_YEARS[:1], HALF, **SIMPLE)
    book = checked(tmp_path, settings, **inventory(("C1", "a", [10, 11])))
    assert book.column("Plots", "Roots (t C/ha)")[0] == pytest.approx(0.5 * 0.489 * 20**0.89)


@pytest.mark.parametrize("model", ["log1", "log2", "michaelis", "weibull"])
def test_a_modelled_height_follows_its_diameter_as_in_a_run(tmp_path, model):
    gaps = {"height_model": model, "height_by": "stratum", "fill_wood_density": True}
    settings = settings_for("BCR0007", ["trees"], TWO_YEARS[:1], gaps=gaps)
    strata = [*PLANTED, {**PLANTED[0], "stratum": "b"}]
    plots = inventory(("C1", "a", [0, 0]), ("C1", "b", [0, 0]))["plots"]
    trees = [
        {"campaign": "C1", "plot": f"a{1 + n % 2}", "tree": str(n), "dbh_cm": 8 + n, "wood_density": 0.5 + n / 100}
        | {"height_m": 30 * (8 + n) / (28 + n) + n % 3 / 5}
        for n in range(18)
    ]
    trees += [{"campaign": "C1", "plot": plot, "tree": "x", "dbh_cm": 20} for plot in ("a1", "b1", "b2")]
    book = checked(tmp_path, settings, strata=strata, plots=plots, trees=trees)
    filled = [stem for stem in book.rows("Trees") if stem["Tree"].value == "x"]
    assert [stem["Height from"].value for stem in filled] == [f"{model} model of the stratum", *[f"{model} model"] * 2]
    assert [stem["Density from"].value for stem in filled[:2]] == ["mean of the plot", "mean of the campaign"]
    book.change(filled[0]["DBH (cm)"], 24)
    trees[18]["dbh_cm"] = 24
    assert book.summary() == pytest.approx(
        summary_of(calculate(settings, strata=strata, plots=plots, trees=trees).figures)
    )


def test_quadrats_take_measured_carbon_or_their_pools_fraction(tmp_path):
    settings = settings_for(
        "BCR0001", ["trees", "litter"], TWO_YEARS[:1], {**HALF, "baseline_campaign": "C0"}, **SIMPLE
    )
    quadrats = [
        {"campaign": campaign, "plot": plot, "quadrat": name, "pool": pool, "area_m2": 1, "fresh_kg": fresh_kg, **more}
        for campaign in ("C0", "C1")
        for plot, name, pool, fresh_kg, more in [
            ("a1", "1", "litter", 2, {"sample_fresh_g": 100, "sample_dry_g": 50}),
            ("a1", "2", "herbs", 9, {"sample_fresh_g": 100, "sample_dry_g": 50}),
            ("a1", "3", "litter", 0, {}),
            ("a3", "1", "litter", 1, {"sample_fresh_g": 100, "sample_dry_g": 20, "carbon_pct": 40}),
        ]
    ]
    book = checked(tmp_path, settings, quadrats=quadrats, **inventory(("C0", "a", [0] * 3), ("C1", "a", [1] * 3)))
    # 1 kg × 0.37 on 2 m2, and 0.2 kg × 0.4 on 1 m2.
    assert book.column("Plots", "Litter (t C/ha)")[:3] == [pytest.approx(1.85), None, pytest.approx(0.8)]
    assert book.column("Strata", "Plots") == [3, 2, 3, 2]


def test_soil_is_derived_and_compared_over_the_depths_that_every_core_reached(tmp_path):
    carbon = {"baseline_campaign": "C0", "change_method": "remeasured"}
    settings = settings_for("BCR0007", ["soil"], TWO_YEARS[:1], carbon)
    layer = {"campaign": "C1", "core": "1", "top_cm": 0, "bottom_cm": 40}
    cylinder = {"dry_mass_g": 100 * math.pi, "cylinder_radius_cm": 5, "cylinder_height_cm": 4}
    soil = [
        *cores("C0", "a", [1, 1, 1], bottom_cm=20),
        {**layer, "plot": "a1", "organic_matter_pct": 3.448, **cylinder},
        {**layer, "plot": "a1", "top_cm": 40, "bottom_cm": 60},
        {**layer, "plot": "a1", "core": "2", "carbon_pct": 4, "bulk_density_g_cm3": 1},
        {**layer, "plot": "a3", "carbon_pct": 2, "sand_pct": 90},
        {**layer, "plot": "a4", "carbon_pct": 2, "bulk_density_g_cm3": 1},
    ]
    plots = inventory(("C0", "a", [0] * 3), ("C1", "a", [0] * 4))["plots"]
    book = checked(tmp_path, settings, soil=soil, plots=plots)
    # Plot a1 has cores of 2% and 4% at density 1; a3 has 2% at 1.331 + 0.009 − 0.14 = 1.2.
    assert book.column("Plots", "Soil (t C/ha)")[3:] == pytest.approx([90, None, 72, 60])
    assert book.column("Plots", "Soil, 0–20 cm: change since C0 (t C/ha)")[3:] == pytest.approx([40, None, 28, None])
    book.change(book.named("carbon_soil_depth_cm"), 10)
    assert book.column("Plots", "Soil (t C/ha)")[3] == pytest.approx(30)


def conserved(pools, **carbon):
    settings = settings_for("BCR0004", pools, carbon={**HALF, "baseline_campaign": "C0", **carbon})
    land_cover = [*REFERENCE, *cover("project", **STEADY), *cover("leakage", y2010=1000, **STEADY)]
    return settings, {
        "strata": [{"stratum": "a", "activity": "conservation", "area_ha": 1000}],
        "land_cover": land_cover,
    }


def test_each_soil_unit_is_a_sample_of_its_own(tmp_path):
    settings, rows = conserved(["soil"])
    plots = inventory(("C0", "a", [0] * 4))["plots"]
    plots = [{**plot, "soil_unit": unit} for plot, unit in zip(plots, ["peat*", "clay", "peat*", "clay"], strict=True)]
    units = [{"stratum": "a", "soil_unit": unit, "area_ha": 500} for unit in ("peat*", "clay")]
    book = checked(
        tmp_path, settings, plots=plots, soil=cores("C0", "a", [10, 1, 10.2, 1.02]), soil_units=units, **rows
    )
    means = dict(zip(book.column("Strata", "Stratum"), book.column("Strata", "Mean (t C/ha)"), strict=True))
    assert means == pytest.approx({"a": 166.65, "a · clay": 30.3, "a · peat*": 303})


def test_tallied_dead_wood_takes_the_means_of_its_class(tmp_path):
    settings, rows = conserved(["deadwood"])
    pieces = [
        {"campaign": "C0", "plot": plot, "transect": transect, "piece": str(number), "size_class": size}
        | dict(zip(("length_m", "diameter_cm", "wood_density", "tally"), values, strict=True))
        for number, (plot, transect, size, *values) in enumerate(
            [
                ("a1", "1", "fine", 2, 1, 0.4, None),
                ("a1", "1", "coarse", 10, 20, 0.5, None),
                ("a1", "2", "fine", 2, 7, 0.6, None),
                ("a1", "2", "coarse", 10, None, None, None),
                ("a2", "1", "fine", 2, None, None, 4),
                ("a2", "1", "coarse", 10, None, None, 0),
            ]
        )
    ]
    book = checked(tmp_path, settings, deadwood=pieces, plots=inventory(("C0", "a", [0, 0]))["plots"], **rows)
    # The fine class's quadratic mean is 5 cm and its density 0.5.
    stocks = [(0.4 + 49 * 0.6) / 4 + 400 * 0.5 / 20, 4 * 25 * 0.5 / 2]
    assert book.column("Plots", "Dead wood (t C/ha)") == pytest.approx([each * math.pi**2 / 8 * 0.5 for each in stocks])


def test_credits_on_record_stay_until_an_input_lifts_the_period_above_them(tmp_path):
    settings = settings_for("BCR0007", ["trees"], TWO_YEARS[:1], HALF, **SIMPLE)
    on_record = {"MP1": OnRecord(1, (Vintage(year=2020, net_tco2e=1500, credits=1500, reserve=300, tradable=1200),))}
    book = checked(tmp_path, settings, on_record=on_record, **inventory(("C1", "a", [3, 3])))
    # 3 t C/ha on 100 ha are 1,100 t CO2e.
    assert (book.figure("Credits"), book.figure("Deficit carried on")) == (1500, 400)
    book.change(book.named("strata_area_ha_a"), 200)
    assert (book.figure("Credits"), book.figure("Deficit carried on")) == (2200, 0)


def test_only_the_campaigns_that_open_and_close_the_period_are_listed(tmp_path):
    periods = (*TWO_YEARS, ("2022-01-01", "2022-12-31", "C3"))
    rows = inventory(*((f"C{number}", "a", [number, number]) for number in (1, 2, 3)))
    book = checked(tmp_path, settings_for("BCR0007", ["trees"], periods, HALF, **SIMPLE), **rows)
    assert set(book.column("Trees", "Campaign")) == set(book.column("Plots", "Campaign")) == {"C2", "C3"}


@pytest.mark.parametrize(
    ("limit", "first", "header", "said"),
    [
        ("MOST_RECORDS", "Plots", "Tree biomass (t/ha)", "starts from each plot's values"),
        ("MOST_PLOTS", "Strata", "Mean (t C/ha)", "starts from each stratum's statistics"),
    ],
)
def test_past_a_limit_it_starts_higher_up_and_says_so(tmp_path, monkeypatch, limit, first, header, said):
    settings = settings_for("BCR0007", ["trees", "roots"], TWO_YEARS[:1], HALF, **SIMPLE)
    rows = inventory(("C1", "a", [30, 30.1, 30.2]))
    monkeypatch.setattr(basis, limit, 3)
    assert "Trees" in checked(tmp_path, settings, **rows).book.sheetnames
    monkeypatch.setattr(basis, limit, 2)
    book = checked(tmp_path, settings, **rows)
    assert book.book.sheetnames[2] == first
    assert any(said in str(cell.value) for cell in book.book["Summary"]["A"])
    before, cell = book.figure("Credits"), book.rows(first)[0][header]
    book.change(cell, cell.value + 0.2)
    assert book.figure("Credits") > before
