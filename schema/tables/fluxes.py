"""Removals and emissions that only some projects have."""

from ..columns import Column, Table
from ..text import Text
from .shared import AREA_HA, CAMPAIGN, CARBON_TC_HA, DATE, SCENARIO, SOURCE, STRATUM, described, pool_column

# fmt: off
SHRUB_COVER = Table(
    "shrub_cover", Text("shrub cover", "cobertura de arbustos"),
    "Shrub crown cover of restoration strata, for BCR0001 Eq. 12 and 13.",
    key=("campaign", "stratum"), scope="campaign",
    columns=(
        CAMPAIGN,
        STRATUM,
        Column("crown_cover_pct", "number", Text("crown cover", "cobertura de copa"), "Mean over the stratum.", "%",
               required=True, minimum=0, maximum=100),
    ),
)

BASELINE_REMOVALS = Table(
    "baseline_removals", Text("baseline removals", "remociones de línea base"),
    "What restoration strata would have gained without the project (BCR0001 Eq. 9, BCR0007 Eq. 15). "
    "A rate holds from its date until the next row of its stratum and pool.",
    key=("stratum", "pool", "date"), scope="date",
    columns=(
        STRATUM,
        pool_column(),
        described(DATE, "The day from which the rate holds."),
        Column("growth_tc_ha_yr", "number", Text("growth", "crecimiento"), "Yearly gain.", "t C/ha/yr",
               required=True, minimum=0, maximum=50),
        Column("uncertainty_pct", "number", Text("uncertainty", "incertidumbre"),
               "Half-width of the 90% interval. BCR0001 Table 4's share of it is added to the rate.", "%",
               required=True, minimum=0, maximum=100),
        SOURCE,
    ),
)

DISPLACEMENT = Table(
    "displacement", Text("displacement", "desplazamiento"),
    "Farming moved out of restoration strata (AR-TOOL15). Biomass and soil describe the land that receives it.",
    key=("date", "stratum", "parcel"), scope="date",
    columns=(
        DATE,
        STRATUM,
        Column("parcel", "text", Text("parcel", "predio"), "Tells apart moves of one day from one stratum."),
        described(AREA_HA, "The area that the activity leaves."),
        Column("activity", "choice", Text("activity", "actividad"), "What moves.", required=True,
               choices={"grazing": ("pastoreo", "ganadería"), "cropping": ("cultivo", "agricultura")}),
        Column("exemption", "choice", Text("exemption", "exención"),
               "A grazing case that BCR0001 15.3 (a) to (e) counts as zero.", choices={
            "existing_pasture": ("pastura existente",),
            "ungrazed_grassland": ("pastizal sin pastoreo",),
            "abandoned_cropland": ("cultivo abandonado",),
            "forest_unharmed": ("bosque sin daño",),
            "zero_grazing": ("estabulación",),
        }),
        Column("tree_biomass_t_ha", "number", Text("tree biomass", "biomasa de árboles"), "Above ground.", "t/ha",
               minimum=0, maximum=2000),
        Column("shrub_biomass_t_ha", "number", Text("shrub biomass", "biomasa de arbustos"), "Above ground.", "t/ha",
               minimum=0, maximum=500),
        Column("soil_reference_tc_ha", "number", Text("reference soil carbon", "carbono de referencia del suelo"),
               "SOC_REF; needed for cropping.", "t C/ha", minimum=0, maximum=1000),
        Column("factor_before", "number", Text("factor before", "factor antes"), "fLU × fMG × fIN before the move.",
               above=0, maximum=2),
        Column("factor_after", "number", Text("factor after", "factor después"), "fLU × fMG × fIN after the move.",
               above=0, maximum=2),
        Column("drains_wetland", "boolean", Text("drains a wetland", "drena un humedal"),
               "If so, the tool does not apply and the period is refused.", default=False),
    ),
)

WETLAND_LOSS = Table(
    "wetland_loss", Text("wetland loss", "pérdida de humedal"),
    "Wetland area lost from restoration strata (BCR0007 Eq. 14 and 18).",
    key=("date", "stratum", "scenario"), scope="date",
    columns=(
        DATE, STRATUM, SCENARIO, described(AREA_HA, "Area lost."),
        described(CARBON_TC_HA, "Carbon on the lost land; the stratum's closing stock when blank.", required=False),
    ),
)

WATER_REGIME = Table(
    "water_regime", Text("water regime", "régimen hídrico"),
    "The water regime of each peat-depth and water-level unit, in both scenarios (BCR0003; methane under BCR0007). "
    "A row holds from its date until the next row of its unit and scenario.",
    key=("stratum", "unit", "scenario", "date"), scope="date", aliases=("drainage", "drenaje", "peat", "turba"),
    columns=(
        STRATUM,
        Column("unit", "text", Text("unit", "unidad"), "A part of the stratum with one peat depth and water level.",
               required=True),
        SCENARIO,
        described(DATE, "The day from which the regime holds."),
        described(AREA_HA, "The unit's area, the same in all its rows."),
        Column("regime", "choice", Text("regime", "régimen"),
               "`drained` and `rewetted` are organic soils; `flooded` is mineral soil with a raised water table.",
               required=True, choices={
            "natural": ("natural",), "drained": ("drenado",), "rewetted": ("rehumedecido",), "flooded": ("inundado",),
        }),
        Column("land_use", "choice", Text("land use", "uso del suelo"),
               "Chooses the CH4 and N2O defaults of drained soil.", choices={
            "forest": ("bosque",), "oil_palm": ("palma de aceite",), "cropland": ("cultivo",),
            "paddy_rice": ("arroz",), "grassland": ("pastizal", "pastos"),
        }),
        Column("peat_depth_cm", "number", Text("peat depth", "profundidad de la turba"),
               "Before any drainage in this table; the same in all the unit's rows.", "cm", above=0, maximum=3000),
        Column("subsidence_cm_yr", "number", Text("subsidence", "subsidencia"),
               "Peat lost a year while drained. Emissions end when it is gone.", "cm/yr", above=0, maximum=50),
        Column("water_level_cm", "number", Text("water level", "nivel freático"),
               "Mean depth of the water table below the surface; describes the unit.", "cm",
               minimum=-500, maximum=1000),
        Column("co2_tc_ha_yr", "number", Text("CO2 factor", "factor de CO2"), "Replaces the default.", "t C/ha/yr",
               minimum=0, maximum=50),
        Column("ch4_kg_ha_yr", "number", Text("CH4 factor", "factor de CH4"),
               "Replaces the default, ditches included.", "kg/ha/yr", minimum=0, maximum=5000),
        Column("n2o_n_kg_ha_yr", "number", Text("N2O-N factor", "factor de N2O-N"), "Replaces the default.",
               "kg/ha/yr", minimum=0, maximum=200),
        described(SOURCE, "Needed with a factor of your own.", required=False),
    ),
)
# fmt: on

TABLES = (SHRUB_COVER, BASELINE_REMOVALS, DISPLACEMENT, WETLAND_LOSS, WATER_REGIME)
