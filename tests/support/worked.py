"""Projects small enough to work out on paper."""

from calculating import calculate, settings_for

CO2 = 44 / 12
# With this equation, 100 m2 plots and half the mass as carbon, a stem of 2x cm gives its plot x t C/ha.
SIMPLE = {"allometry": {"default": "10 * dbh_cm"}}
TWO_YEARS = (("2020-01-01", "2020-12-31", "C1"), ("2021-01-01", "2021-12-31", "C2"))


def inventory(*surveys):
    """`plots` and `trees` from (campaign, stratum, each plot's t C/ha)."""
    plots, trees = [], []
    for campaign, stratum, values in surveys:
        for number, tc_ha in enumerate(values, 1):
            key = {"campaign": campaign, "plot": f"{stratum}{number}"}
            if tc_ha is not None:
                plots.append({**key, "stratum": stratum, "area_m2": 100})
                trees += [{**key, "tree": "1", "dbh_cm": 2 * tc_ha}] if tc_ha else []
    return {"plots": plots, "trees": trees}


def cores(campaign, stratum, carbon_pcts, bottom_cm=30):
    """One core a plot, of density 1, so that its stock is carbon % × depth."""
    layer = {"core": "1", "top_cm": 0, "bottom_cm": bottom_cm, "bulk_density_g_cm3": 1}
    return [
        {"campaign": campaign, "plot": f"{stratum}{number}", "carbon_pct": carbon_pct, **layer}
        for number, carbon_pct in enumerate(carbon_pcts, 1)
    ]


def planting(methodology, *surveys, pools=("trees",), periods=TWO_YEARS[:1], carbon=None, site=None, **rows):
    """Stratum "a" is 100 ha of restoration, unless `strata` says otherwise."""
    carbon = {"carbon_fraction": 0.5, **(carbon or {})}
    settings = settings_for(methodology, pools, periods, carbon, site=site or {}, **SIMPLE)
    strata = [{"stratum": "a", "activity": "restoration", "area_ha": 100, **rows.pop("stratum", {})}]
    return calculate(settings, **{"strata": strata, **inventory(*surveys), **rows})


def cover(zone, stratum="a", **natural_ha):
    """`y2020=900` is 900 ha on 1 January 2020."""
    return [
        {"zone": zone, "stratum": stratum, "date": f"{year[1:]}-01-01", "natural_ha": area_ha}
        for year, area_ha in natural_ha.items()
    ]


def factor(pool, carbon_tc_ha, uncertainty_pct=5, stratum="a", **more):
    known = {"carbon_tc_ha": carbon_tc_ha, "uncertainty_pct": uncertainty_pct, "source": "made up"}
    return {"stratum": stratum, "pool": pool, **known, **more}


# The reference region shrinks by a factor of e^0.1 in ten years, which is a rate of 1% a year.
REFERENCE = cover("reference", y2010=1105.170918075648, y2020=1000)
STEADY = {"y2020": 1000, "y2021": 1000, "y2022": 1000, "y2023": 1000}


def reserve(
    methodology, pools=("trees",), periods=TWO_YEARS[:1], carbon=None, site=None, project=None, leakage=None, **rows
):
    """Stratum "a" is 1,000 ha of conservation, with 30 t C/ha of trees and a baseline loss of 10 ha a year."""
    periods = [(start, end, None) for start, end, _ in periods]
    carbon = {"carbon_fraction": 0.5, **(carbon or {})}
    settings = settings_for(methodology, pools, periods, carbon, site=site or {}, **SIMPLE)
    usual = {
        "strata": [{"stratum": "a", "activity": "conservation", "area_ha": 1000, **rows.pop("stratum", {})}],
        "factors": [factor("trees", 30)],
        "land_cover": [
            *rows.pop("reference", REFERENCE),
            *(project or cover("project", **STEADY)),
            *(leakage or cover("leakage", y2010=1000, **STEADY)),
        ],
    }
    return calculate(settings, **{**usual, **rows})
