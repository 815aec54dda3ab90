import math

import polars as pl
import pytest
from inventories import in_batches, nouragues, settings_with, table, tables_for

from landmrv.carbon.inventory.gaps import fit_gap_filler
from landmrv.carbon.inventory.taxa import Taxon, read_taxon

REFERENCE = [
    {"family": "Fabaceae", "species": "Inga alba", "wood_density": 0.5},
    {"family": "Fabaceae", "species": "Inga alba", "wood_density": 0.7},
    {"family": "Fabaceae", "genus": "Inga", "species": "edulis", "wood_density": 0.4},
    {"family": "Fabaceae", "genus": "Dipteryx", "species": "Dipteryx odorata", "wood_density": 0.9},
]


def stems(*rows):
    defaults = {"campaign": "C", "plot": "1", "dbh_cm": 20.0, "status": "alive"}
    return table("trees", [{**defaults, "tree": str(index), **row} for index, row in enumerate(rows)])


def filler_of(trees, gaps=None, **tables):
    return fit_gap_filler("C", settings_with(gaps=gaps or {}), tables_for(trees, **tables), in_batches(trees))


def power_law(scale=2.0, count=20, **row):
    """Heights of exactly scale × √D."""
    return [{"dbh_cm": 10.0 + index, "height_m": scale * math.sqrt(10 + index), **row} for index in range(count)]


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("INGA  Alba", Taxon("", "inga", "alba")),
        ("Inga alba (Sw.) Willd.", Taxon("", "inga", "alba")),
        ("Inga cf. alba", Taxon("", "inga", "alba", doubted="epithet")),
        ("Inga alba?", Taxon("", "inga", "alba", doubted="epithet")),
        ("cf_Inga indet", Taxon("", "inga", doubted="genus")),
        ("Inga sp.2-CAY", Taxon("", "inga")),
        ("Inga spp", Taxon("", "inga")),
        ("Inga spectabilis", Taxon("", "inga", "spectabilis")),
        ("Indet.Fabaceae Indet.", Taxon("fabaceae")),
        ("Fabaceae sp1", Taxon("fabaceae")),
        ("Indeterminada", Taxon()),
        ("Pinus caribaea Morelet var. hondurensis", Taxon("", "pinus", "caribaea", "hondurensis")),
        ("Eucalyptus × urograndis", Taxon("", "eucalyptus", "urograndis")),
        (None, Taxon()),
    ],
)
def test_names_are_read_as_far_as_they_are_known(written, expected):
    assert read_taxon(written) == expected


def test_nothing_is_read_unless_filling_is_asked_for():
    def unread(campaign):
        raise AssertionError("the trees were read")

    assert fit_gap_filler("C", settings_with(), tables_for(stems({})), unread) is None
    switched_off = settings_with(gaps={"fill_wood_density": False})
    assert fit_gap_filler("C", switched_off, tables_for(stems({}), wood_densities=REFERENCE), unread) is None


def test_density_falls_from_species_to_campaign():
    trees = stems(
        {"species": "Inga alba", "wood_density": 0.3},
        {"species": "inga ALBA"},
        {"species": "Inga sp."},
        {"species": "Parkia nitida", "family": "FABACEAE"},
        {"species": "Xylopia nitida"},
        {"species": "Dipteryx odorata", "plot": "2"},
        {"species": "indet", "plot": "3"},
        {"species": "Dipteryx odorata", "status": "dead"},
    )
    filler = filler_of(trees, wood_densities=REFERENCE)
    filled = filler.fill(trees)
    # Genus (0.6 + 0.4) / 2; family (0.5 + 0.9) / 2; plot 2.1 / 4; campaign 3.0 / 5.
    assert filled["wood_density"].to_list() == pytest.approx([0.3, 0.6, 0.5, 0.7, 0.525, 0.9, 0.6, None])
    origins = ["measured", "species", "genus", "family", "plot", "species", "campaign", None]
    assert filled["wood_density_from"].to_list() == origins
    assert [(finding.code, finding.row) for finding in filler.findings] == [("density_name_unmatched", 6)]
    assert filler.results.campaigns[0].wood_density_from["species"] == 2


def test_doubtful_names_fall_a_rank_and_say_so_unless_matching_is_lenient():
    trees = stems({"species": "Inga cf. alba"}, {"species": "Inga alba", "family": "Mimosaceae"})
    strict = filler_of(trees, wood_densities=REFERENCE)
    assert strict.fill(trees)["wood_density_from"].to_list() == ["genus", "plot"]
    assert [finding.code for finding in strict.findings] == ["density_closer_match"] * 2
    lenient = filler_of(trees, {"name_matching": "lenient"}, wood_densities=REFERENCE)
    assert lenient.fill(trees)["wood_density"].to_list() == pytest.approx([0.6, 0.6])
    assert not lenient.findings


def test_with_no_density_anywhere_blanks_stay_blank():
    trees = stems({"species": "Xylopia nitida"})
    filler = filler_of(trees, wood_densities=[*REFERENCE, {"species": "indet", "wood_density": 0.5}])
    assert filler.fill(trees).select("wood_density", "wood_density_from").row(0) == (None, None)
    assert ("density_reference_unnamed", 6) in [(finding.code, finding.row) for finding in filler.findings]


def test_heights_fill_zeros_and_blanks_but_not_palms():
    palm = {"habit": "Palma", "dbh_cm": 12.0}
    trees = stems({"dbh_cm": 16.0, "height_m": 0.0}, {"dbh_cm": 49.0}, palm, {**palm, "height_m": 30.0}, *power_law())
    filler = filler_of(trees, {"height_model": "log1"})
    filled = filler.fill(trees).head(4)
    assert filled["height_m"].to_list() == pytest.approx([8, 14, None, 30])
    assert filled["height_from"].to_list() == ["log1", "log1", None, "measured"]
    assert [(finding.code, finding.row) for finding in filler.findings] == [("height_extrapolated", 3)]


def test_a_stratum_with_enough_heights_has_its_own_model():
    trees = stems(*({"dbh_cm": 16.0, "plot": plot} for plot in "123"), *power_law(2), *power_law(4, plot="2"))
    plots = [{"campaign": "C", "plot": plot, "stratum": plot, "area_m2": 100} for plot in "123"]
    filled = filler_of(trees, {"height_model": "log1", "height_by": "stratum"}, plots=plots).fill(trees).head(3)
    # The campaign's model is the geometric mean of the two, corrected for residuals of ±ln(2) / 2.
    shared_m = math.sqrt(8 * 16) * math.exp((math.log(2) / 2) ** 2 * 40 / 38 / 2)
    assert filled["height_m"].to_list() == pytest.approx([8, 16, shared_m])
    assert filled["height_from"].to_list() == ["log1_stratum", "log1_stratum", "log1"]


@pytest.mark.parametrize("measured", [power_law(count=14), [{"height_m": 10.0}] * 20])
def test_too_few_heights_or_diameters_fit_nothing(measured):
    trees = stems({}, *measured, *power_law(campaign="later"))
    filler = filler_of(trees, {"height_model": "best"})
    assert filler.fill(trees)["height_m"][0] is None
    assert [finding.code for finding in filler.findings] == ["height_model_unfitted"]


def test_a_stem_under_half_the_thinnest_in_the_fit_is_a_warning():
    filler = filler_of(stems({"dbh_cm": 5.0}, {"dbh_cm": 4.9}, *power_law()), {"height_model": "log1"})
    assert [(finding.code, finding.row) for finding in filler.findings] == [("height_extrapolated", 3)]


def test_an_impossible_modelled_height_is_an_error():
    trees = stems({"dbh_cm": 400.0}, *power_law(7))
    assert [finding.severity for finding in filler_of(trees, {"height_model": "log1"}).findings] == ["error"]


@pytest.mark.parametrize("weighted", [False, True])
def test_height_fits_match_biomass(shared, weighted):
    trees, _ = nouragues(shared, "HD")
    filler = filler_of(trees, {"height_model": "best", "height_weighted": weighted})
    models = filler.results.campaigns[0].height_models[0]
    expected = pl.read_csv(shared / "data/biomass_nouragues/ref_hd_fits.csv", null_values="NA")
    expected = expected.filter(useWeight=weighted)
    for fit, row in zip(models.fits, expected.iter_rows(named=True), strict=True):
        assert fit.form == row["method"]
        assert fit.coefficients == pytest.approx([row[p] for p in ("p1", "p2", "p3") if row[p]], rel=1e-3)
        assert (fit.rse_m, fit.rse_log or 0) == pytest.approx((row["RSE"], row["RSElog"] or 0), rel=1e-4)
    assert models.chosen == expected.sort("RSE")["method"][0]


@pytest.mark.parametrize("name", ["HD", "Trees"])
def test_filled_trees_match_biomass(shared, name):
    trees, tables = nouragues(shared, name)
    filler = fit_gap_filler("C", settings_with(gaps={"height_model": "log2"}), tables, in_batches(trees))
    filled = filler.fill(trees)
    expected = pl.read_csv(shared / f"data/biomass_nouragues/ref_Nouragues{name}_trees.csv", infer_schema=False)
    assert filled["wood_density"].to_list() == pytest.approx(expected["meanWD"].cast(float).to_list(), rel=1e-6)
    assert filled["height_m"].to_list() == pytest.approx(expected["H_used"].cast(float).to_list(), rel=1e-6)
    levels = expected.select(pl.when(pl.col("levelWD") == pl.col("plot")).then(pl.lit("plot")).otherwise("levelWD"))
    assert filled["wood_density_from"].to_list() == levels.to_series().to_list()


def test_order_and_batching_change_no_digit(shared):
    trees, tables = nouragues(shared, "HD")
    settings = settings_with(gaps={"height_model": "best"})
    whole = fit_gap_filler("C", settings, tables, in_batches(trees))
    shuffled = trees.sample(fraction=1, shuffle=True, seed=1)
    tables["wood_densities"] = tables["wood_densities"].reverse()
    pieces = fit_gap_filler("C", settings, tables, in_batches(shuffled, 97))
    refilled = pl.concat(map(pieces.fill, shuffled.iter_slices(61))).sort("source_row")
    assert refilled.equals(whole.fill(trees))
    assert (pieces.results, pieces.findings) == (whole.results, whole.findings)
