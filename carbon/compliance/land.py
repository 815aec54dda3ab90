"""What the records of soil, water, cover and position say about the project's land."""

import datetime as dt
import math

import polars as pl

from ...schema.text import Text
from ...schema.vocabulary import POOLS
from ..plan.records import Record, grouped_by, until_period_end
from .dates import years_after
from .item import Facts
from .verdict import Verdict, met_unless, naming, sentences

DISTURBANCE_LIMIT_PCT = 10
TROPICS_DEGREES = 20
TROPICAL_TREE_LINE_M = 3000
ELIGIBILITY_YEARS = 5
LEAST_SOIL_DEPTH_CM = 30
SOIL_REPLICATES = 3
# An area from a polygon and the same area from pixels differ by about this much.
AREA_LEEWAY = 0.005

_BEYOND_TROPICS = Text(
    "These plots lie beyond 20° of latitude, outside the methodology's tropical zone: {names}.",
    "Estas parcelas están a más de 20° de latitud, fuera de la zona tropical de la metodología: {names}.",
)
_HIGH = Text(
    "The site is at {elevation} m, and tropical high mountains begin at about 3,000 m.",
    "El sitio está a {elevation} m, y la alta montaña tropical empieza hacia los 3000 m.",
)
_WETLAND_SOIL = Text(
    "These strata have wetland, organic or waterlogged soil: {names}.",
    "Estos estratos tienen suelo de humedal, orgánico o saturado: {names}.",
)
_WETLANDS_RESTORED = Text(
    "BCR0003 4(a) covers restoring wetlands, yet its footnote 6 does not waive this condition.",
    "BCR0003 4(a) cubre la restauración de humedales, pero su nota 6 no exime de esta condición.",
)
_CLASSED_ORGANIC = Text(
    "These strata are classed as organic soil: {names}.", "Estos estratos se clasifican como suelo orgánico: {names}."
)
_TESTED_ORGANIC = Text(
    "These strata have cores of organic soil (ruling P3): {names}.",
    "Estos estratos tienen núcleos de suelo orgánico (criterio P3): {names}.",
)
_MAYBE_ORGANIC = Text(
    "These strata have cores with 12% carbon or more, which saturation, clay or deeper layers would settle "
    "(ruling P3): {names}.",
    "Estos estratos tienen núcleos con 12 % de carbono o más, que la saturación, la arcilla o capas más profundas "
    "permitirían clasificar (criterio P3): {names}.",
)
_SOIL_UNKNOWN = Text(
    "These strata have neither a soil class nor cores: {names}.",
    "Estos estratos no tienen clase de suelo ni núcleos: {names}.",
)
_ALL_MINERAL = Text(
    "Every stratum has mineral soil, by its class or its cores.",
    "Todos los estratos tienen suelo mineral, según su clase o sus núcleos.",
)
_RISING = Text(
    "`baseline_removals` has these pools gaining carbon without the project: {names}.",
    "En `remociones de línea base` estos depósitos ganan carbono sin el proyecto: {names}.",
)
_ALTERED = Text(
    "In `water_regime`, the project has these units drained or flooded and the baseline does not: {names}.",
    "En `régimen hídrico`, el proyecto tiene estas unidades drenadas o inundadas y la línea base no: {names}.",
)
_DISTURBED = Text(
    "Soil is disturbed on {disturbed_ha} of {total_ha} ha, or {share_pct}% (ruling P2).",
    "El suelo está perturbado en {disturbed_ha} de {total_ha} ha, el {share_pct} % (criterio P2).",
)
_UNRECORDED = Text(
    "`disturbed_pct` is blank for these strata: {names}.",
    "`suelo perturbado` está en blanco en estos estratos: {names}.",
)
_AT_WORST = Text(
    "With all their soil disturbed, the share would be {worst_pct}%.",
    "Con todo su suelo perturbado, la proporción sería del {worst_pct} %.",
)
_CORED = Text("{cores} cores in {plots} plot visits.", "{cores} núcleos en {plots} visitas a parcelas.")
_SHALLOW = Text("With a core short of 30 cm: {names}.", "Con algún núcleo de menos de 30 cm: {names}.")
_FEW_CORES = Text("With fewer than three cores: {names}.", "Con menos de tres núcleos: {names}.")
_NOT_NATURAL = Text(
    'Stratum "{stratum}" counts {area_ha} ha as eligible, but had {natural_ha} ha of natural cover on {date}.',
    'El estrato "{stratum}" cuenta {area_ha} ha como elegibles, pero tenía {natural_ha} ha de cobertura natural el '
    "{date}.",
)


def tropical_latitude(facts: Facts) -> Verdict | None:
    """Only BCR0004 defines its wetlands as tropical."""
    plots = facts.data.tables["plots"].filter(pl.col("latitude").abs() > TROPICS_DEGREES)
    beyond = naming(_BEYOND_TROPICS, plots["plot"].to_list())
    return Verdict("doubted", beyond) if beyond and facts.methodology == "BCR0004" else None


def below_high_mountains(facts: Facts) -> Verdict | None:
    site = facts.data.settings.site
    if site.biome == "tropical" and (site.elevation_m or 0) > TROPICAL_TREE_LINE_M:
        return Verdict("doubted", _HIGH.format(elevation=site.elevation_m))
    return None


def not_wetland(facts: Facts) -> Verdict | None:
    """A dry soil class does not show that no part of a stratum is wetland, so the data never meet this one."""
    strata = facts.strata("restoration")
    wet = [row["stratum"] for row in strata if row["soil_type"] == "wetland" or row["saturated"] or _is_organic(row)]
    if (found := naming(_WETLAND_SOIL, wet)) is None:
        return None
    if facts.methodology == "BCR0003":
        return Verdict("open", sentences(found, _WETLANDS_RESTORED))
    return Verdict("doubted", found)


def no_organic_soil(facts: Facts) -> Verdict:
    strata = facts.strata()
    begun = {row["stratum"] for row in strata}
    tests = {test.stratum: test for test in facts.plan.organic_soil if test.stratum in begun}
    classed = naming(_CLASSED_ORGANIC, [row["stratum"] for row in strata if _is_organic(row)])
    tested = naming(_TESTED_ORGANIC, [name for name, test in tests.items() if test.organic])
    if classed or tested:
        return Verdict("failed", sentences(classed, tested))
    if maybe := naming(_MAYBE_ORGANIC, [name for name, test in tests.items() if test.undetermined]):
        return Verdict("doubted", maybe)
    unclassed = [row["stratum"] for row in strata if not (row["soil_type"] or row["usda_order"])]
    unknown = naming(_SOIL_UNKNOWN, [name for name in unclassed if name not in tests])
    return Verdict("open", unknown) if unknown else Verdict("met", _ALL_MINERAL)


def baseline_stocks_not_rising(facts: Facts) -> Verdict | None:
    """BCR0001 Eq. 9 has terms for baseline litter and dead wood, so a gain there is a question, not a failure."""
    gains = until_period_end(facts.data, "baseline_removals").filter(pl.col("growth_tc_ha_yr") > 0)["pool"]
    rising = naming(_RISING, [POOLS[pool] for pool in ("soil", "litter", "deadwood") if pool in gains])
    return rising and Verdict("open", rising)


def no_new_drainage(facts: Facts) -> Verdict | None:
    return _altered_units(facts, "drained")


def water_regime_unaltered(facts: Facts) -> Verdict | None:
    return _altered_units(facts, "drained", "flooded")


def soil_disturbance(facts: Facts) -> Verdict | None:
    strata = facts.strata()
    if not strata:
        return None
    total_ha = math.fsum(row["area_ha"] for row in strata)
    disturbed_ha = math.fsum(row["area_ha"] * (row["disturbed_pct"] or 0) / 100 for row in strata)
    blank = [row for row in strata if row["disturbed_pct"] is None]
    # Rounded so that exactly 10% is not pushed over the limit in floating point.
    share_pct = round(100 * disturbed_ha / total_ha, 9)
    worst_pct = round(share_pct + 100 * math.fsum(row["area_ha"] for row in blank) / total_ha, 9)
    unrecorded = naming(_UNRECORDED, [row["stratum"] for row in blank])
    if unrecorded and len(blank) == len(strata):
        return Verdict("open", unrecorded)
    found = _DISTURBED.format(disturbed_ha=disturbed_ha, total_ha=total_ha, share_pct=round(share_pct, 3))
    if share_pct > DISTURBANCE_LIMIT_PCT:
        return Verdict("failed", found)
    at_worst = unrecorded and _AT_WORST.format(worst_pct=round(worst_pct, 3))
    return Verdict("met" if worst_pct <= DISTURBANCE_LIMIT_PCT else "open", sentences(found, unrecorded, at_worst))


def eligibility(facts: Facts) -> Verdict | None:
    """Totals of cover can show that land was not all natural, but not that it was the same land on each date."""
    settings = facts.data.settings
    cover = facts.data.tables["land_cover"].filter(pl.col("zone") == "project").sort("date").to_dicts()
    by_stratum = grouped_by(cover, lambda row: row["stratum"])
    short = []
    for stratum in facts.strata("conservation"):
        start = stratum["start_date"] or settings.project.start_date
        earliest = years_after(start, -ELIGIBILITY_YEARS) - dt.timedelta(days=settings.carbon.map_tolerance_days)
        short += [
            _NOT_NATURAL.format(**row, area_ha=stratum["area_ha"])
            for row in by_stratum.get(stratum["stratum"], [])
            if earliest <= row["date"] <= start and row["natural_ha"] < stratum["area_ha"] * (1 - AREA_LEEWAY)
        ][:1]
    return Verdict("failed", sentences(*short)) if short else None


def soil_sampling(facts: Facts) -> Verdict | None:
    """Both texts ask for 30 cm; only BCR0007 for three cores, which a pooled sample may hide."""
    cores = facts.data.tables["soil"].group_by("campaign", "plot", "core").agg(pl.col("bottom_cm").max())
    if cores.is_empty():
        return None
    plots = cores.group_by("campaign", "plot").agg(cores=pl.len(), depth_cm=pl.col("bottom_cm").min())
    plots = plots.with_columns(name=pl.concat_str("campaign", "plot", separator=" / ")).sort("name")
    least_cores = SOIL_REPLICATES if facts.methodology == "BCR0007" else 1
    return met_unless(
        _CORED.format(cores=cores.height, plots=plots.height),
        naming(_SHALLOW, plots.filter(pl.col("depth_cm") < LEAST_SOIL_DEPTH_CM)["name"].to_list()),
        naming(_FEW_CORES, plots.filter(pl.col("cores") < least_cores)["name"].to_list()),
    )


def _is_organic(stratum: Record) -> bool:
    return stratum["soil_type"] == "organic" or stratum["usda_order"] == "histosol"


def _altered_units(facts: Facts, *regimes: str) -> Verdict | None:
    rows = until_period_end(facts.data, "water_regime").sort("date").to_dicts()
    start = facts.data.settings.project.start_date
    altered = []
    for (stratum, unit), history in sorted(grouped_by(rows, lambda row: (row["stratum"], row["unit"])).items()):
        for day in {start, *(row["date"] for row in history if row["date"] > start)}:
            in_force = {row["scenario"]: row["regime"] for row in history if row["date"] <= day}
            if in_force.get("project") in regimes and in_force["project"] != in_force.get("baseline"):
                altered.append(f"{stratum} / {unit}")
    found = naming(_ALTERED, altered)
    return found and Verdict("doubted", found)
