"""Dead wood, litter and shrubs without field samples (BCR0001 Eq. 12 to 15, ruling R3)."""

from ...schema.findings import Check, Refusal
from ...schema.text import Text
from ..figure import CO2_PER_C, Figure, total, where
from ..ledger import Record, Term
from ..requirements import required_setting
from ..working import Working
from .land import Land, standing_area_ha

MIN_SHRUB_COVER_PCT = 5

# fmt: off
_FACTOR = Term("dead_matter.factor_pct", "change", "DF", "%",
               "Dead matter as a share of tree carbon", "Materia muerta como parte del carbono de los árboles", "R3")
_DEAD_MATTER = Term("dead_matter.change_tco2e", "change", "ΔC_DM", "t CO2e",
                    "Change in dead matter by default factor",
                    "Cambio en la materia muerta por factor por defecto", "R3")
_COVER = Term("shrubs.cover_pct", "change", "CC", "%", "Shrub crown cover", "Cobertura de copa de los arbustos")
FOREST_BIOMASS = Term("site.forest_biomass_t_ha", "parameters", "b_forest", "t/ha",
                      "Biomass of the region's forest", "Biomasa del bosque de la región")
_SHRUB_RATIO = Term("shrubs.forest_ratio", "parameters", "BDR", "",
                    "Shrub biomass at full cover over forest biomass",
                    "Biomasa arbustiva a cobertura plena sobre la del bosque")
_SHRUB_ROOTS = Term("shrubs.root_ratio", "parameters", "R_s", "",
                    "Root to shoot ratio of shrubs", "Relación raíz-tallo de los arbustos")
_BIOMASS = Term("shrubs.biomass_t_ha", "change", "b_shrub", "t/ha", "Shrub biomass", "Biomasa de arbustos")
_STOCK = Term("shrubs.stock_tco2e", "change", "C_shrub", "t CO2e", "Carbon in shrubs", "Carbono en arbustos")
_SHRUBS = Term("shrubs.change_tco2e", "change", "ΔC_shrub", "t CO2e",
               "Change in shrubs", "Cambio en los arbustos", "R9")
# fmt: on

_TABLE_6 = Text("BCR0001 Table 6, for dead wood and litter,", "la Tabla 6 de BCR0001, de madera muerta y hojarasca")
_SHRUB_PURPOSE = Text("shrub biomass", "la biomasa de arbustos")
_COVER_UNPAIRED = Check(
    "shrub_cover_missing",
    "error",
    Text(
        'Stratum "{stratum}" has shrub cover in "{campaign}" but none at the other end of the period (ruling R1).',
        'El estrato "{stratum}" tiene cobertura de arbustos en "{campaign}", pero no en el otro extremo del periodo '
        "(criterio R1).",
    ),
    Text(
        "Add a row for this period's campaign and one for the previous period's, for a newly added area too. The first "
        "period opens with carbon.baseline_campaign.",
        "Agregue una fila para la campaña de este periodo y otra para la del anterior, también en un área recién "
        "agregada. El primer periodo abre con carbon.baseline_campaign.",
    ),
)


def dead_matter_shares_pct(biome: str, elevation_m: float, precipitation_mm: float) -> tuple[int, int]:
    """BCR0001 Table 6: dead wood, then litter."""
    if biome != "tropical":
        return 8, 4
    if elevation_m > 2000:
        return 7, 1
    if precipitation_mm < 1000:
        return 2, 4
    return (1, 1) if precipitation_mm <= 1600 else (6, 1)


def dead_matter_factor_pct(work: Working, pool: str) -> Figure:
    site = work.settings.site
    biome = required_setting("site.biome", site.biome, _TABLE_6)
    elevation_m = required_setting("site.elevation_m", site.elevation_m, _TABLE_6) if biome == "tropical" else 0
    is_lowland = biome == "tropical" and elevation_m <= 2000
    rain_mm = required_setting("site.precipitation_mm", site.precipitation_mm, _TABLE_6) if is_lowland else 0
    share_pct = dead_matter_shares_pct(biome, elevation_m, rain_mm)[("deadwood", "litter").index(pool)]
    return work.ledger.default(_FACTOR, share_pct, "BCR0001 Table 6", pool=pool)


def dead_matter_change(work: Working, pool: str, trees_tco2e: Figure) -> Figure:
    return work.ledger.step(_DEAD_MATTER, dead_matter_factor_pct(work, pool) / 100 * trees_tco2e, pool=pool)


def forest_biomass_t_ha(work: Working) -> Figure:
    key = "site.forest_biomass_t_ha"
    return work.ledger.setting(
        FOREST_BIOMASS, key, required_setting(key, work.settings.site.forest_biomass_t_ha, _SHRUB_PURPOSE)
    )


def shrub_change(work: Working, land: Land) -> Figure | None:
    """From crown cover. None if the period's campaigns have none."""
    changes: list[Figure] = []
    for stratum in land.strata:
        rows = {row["campaign"]: row for row in work.rows("shrub_cover", stratum=stratum["stratum"])}
        ends = [rows[campaign] for campaign in (land.opening, land.closing) if campaign in rows]
        if len(ends) == 1:
            raise Refusal([_COVER_UNPAIRED.on_record(ends[0], "shrub_cover", "campaign")])
        if ends:
            opening, closing = (_shrub_stock(work, stratum, row) for row in ends)
            changes.append(closing - opening)
    return work.ledger.step(_SHRUBS, total(changes)) if changes else None


def _shrub_stock(work: Working, stratum: Record, row: Record) -> Figure:
    ledger, carbon = work.ledger, work.settings.carbon
    scope = {"campaign": row["campaign"], "stratum": row["stratum"]}
    cover_pct = ledger.cell(_COVER, "shrub_cover", row, "crown_cover_pct", **scope)
    ratio = ledger.setting(_SHRUB_RATIO, "carbon.shrub_forest_ratio", carbon.shrub_forest_ratio)
    biomass = where(cover_pct < MIN_SHRUB_COVER_PCT, 0, ratio * forest_biomass_t_ha(work) * cover_pct / 100)
    biomass = ledger.step(_BIOMASS, biomass, **scope)
    if work.counts("roots"):
        biomass = (1 + ledger.setting(_SHRUB_ROOTS, "carbon.shrub_root_ratio", carbon.shrub_root_ratio)) * biomass
    return ledger.step(_STOCK, CO2_PER_C * work.carbon_fraction() * standing_area_ha(work, stratum) * biomass, **scope)
