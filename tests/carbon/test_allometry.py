import math

import pytest
from calculating import codes, period_data, settings_for

from landmrv.schema.findings import Refusal

STEM = {"dbh_cm": 30, "height_m": 20, "wood_density": 0.6}


def weigh(allometry, *stems):
    """The kg of a plot's stems, and the findings."""
    settings = settings_for("BCR0007", ["trees"], carbon={"baseline_campaign": "C0"}, allometry=allometry)
    key = {"campaign": "C0", "plot": "p"}
    data, findings = period_data(
        settings,
        plots=[{**key, "stratum": "a", "area_m2": 10}],
        trees=[{**key, "tree": number, **stem} for number, stem in enumerate(stems)],
    )
    return data.plot_values["biomass_t_ha"].item(), findings


def test_chave():
    # 0.0673 × (0.6 × 900 × 20)^0.976
    assert weigh({}, STEM)[0] == pytest.approx(581.6, abs=0.05)


@pytest.mark.parametrize(
    ("forest", "a", "b", "d"),
    [
        ("tropical_dry", 3.652, -1.697, 1.285),
        ("tropical_moist", 2.406, -1.289, 0.445),
        ("tropical_wet", 1.662, -1.114, 0.331),
        ("premontane_moist", 1.960, -1.098, 1.061),
        ("montane_wet", 3.130, -1.536, 1.767),
    ],
)
def test_alvarez(forest, a, b, d):
    log_d = math.log(30)
    expected = math.exp(a + b * log_d + 1.169 * log_d**2 - 0.122 * log_d**3 + d * math.log(0.6))
    assert weigh({"default": f"alvarez2012_{forest}"}, STEM)[0] == pytest.approx(expected)


def test_alvarez_gives_the_published_check():
    assert weigh({"default": "alvarez2012_tropical_moist"}, STEM)[0] == pytest.approx(676.9, abs=0.05)


def test_alvarez_is_refused_where_thinner_stems_would_weigh_more():
    with pytest.raises(Refusal, match=r"Below 1\.84 cm"):
        weigh({"default": "alvarez2012_tropical_moist"}, {**STEM, "dbh_cm": 1})


def test_palms_are_in_tonnes_and_a_finding():
    kg, findings = weigh({"default": "hughes1999_palm"}, {"dbh_cm": 20, "height_m": 15})
    assert kg == pytest.approx(5.8, abs=0.05)
    assert [finding.code for finding in findings] == ["palm_equation"]


def test_volume_density_and_expansion_factor():
    stem = {"volume_m3": 0.8, "wood_density": 0.5}
    assert weigh({"default": "volume_bef"}, stem)[0] == pytest.approx(460)
    assert weigh({"default": "volume_bef", "bef": 1.5}, stem)[0] == pytest.approx(600)


def test_species_wins_over_genus_over_habit_over_default():
    rules = {
        "default": "dbh_cm",
        "habit": {"Palm": "10 * dbh_cm"},
        "genus": {"euterpe": "100 * dbh_cm"},
        "species": {"Euterpe oleracea": "1000 * dbh_cm"},
    }
    stems = [
        {"dbh_cm": 1, "species": "EUTERPE  oleracea", "habit": "palm"},
        {"dbh_cm": 2, "species": "cf. Euterpe precatoria", "habit": "palm"},
        {"dbh_cm": 3, "species": "Mauritia flexuosa", "habit": "palm"},
        {"dbh_cm": 4},
    ]
    assert weigh(rules, *stems)[0] == pytest.approx(1234)


@pytest.mark.parametrize(
    ("expression", "kg"),
    [
        ("2 + dbh_cm ^ 2", 902),
        ("-(-dbh_cm) + log10(100)", 32),
        ("exp(log(dbh_cm)) * sqrt(4)", 60),
        ("min(dbh_cm, 7)", 7),
    ],
)
def test_expressions(expression, kg):
    assert weigh({"default": expression}, STEM)[0] == pytest.approx(kg)


@pytest.mark.parametrize(
    "expression",
    [
        "__import__('os')",
        "dbh_cm.real",
        "dbh_cm if 1 else 2",
        "0,25 * dbh_cm",
        "12",
        "chave2015",
        "1" + "+dbh_cm" * 300,
    ],
)
def test_only_arithmetic_on_the_trees_columns_is_allowed(expression):
    with pytest.raises(Refusal, match=r"project\.toml, allometry\.default") as refusal:
        weigh({"default": expression}, STEM)
    assert codes(refusal) == {"bad_equation"}


@pytest.mark.parametrize("expression", ["dbh_cm - 100", "ln(-dbh_cm)", "dbh_cm / 0", "9 ** 9 ** dbh_cm"])
def test_an_impossible_mass_is_refused(expression):
    with pytest.raises(Refusal) as refusal:
        weigh({"default": expression}, STEM)
    assert codes(refusal) == {"impossible_stem_mass"}


@pytest.mark.parametrize("height_m", [None, 0])
def test_a_missing_input_is_refused_with_its_row(height_m):
    with pytest.raises(Refusal) as refusal:
        weigh({}, STEM, {**STEM, "height_m": height_m}, {"status": "dead"})
    assert [(finding.row, finding.column) for finding in refusal.value.findings] == [(3, "height_m")]


def test_a_diameter_outside_the_range_is_a_warning():
    _, findings = weigh({"default": {"equation": "dbh_cm", "max_dbh_cm": 25}}, {"dbh_cm": 25}, STEM)
    assert [(finding.code, finding.severity, finding.row) for finding in findings] == [
        ("outside_equation_range", "warning", 3)
    ]
