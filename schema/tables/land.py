"""The project's land: strata, their cover, published stocks and fires."""

from dataclasses import replace

from ..columns import Column, Table
from ..text import Text
from .shared import (
    AREA_HA,
    CARBON_TC_HA,
    DATE,
    SAND_PCT,
    SCENARIO,
    SOURCE,
    STRATUM,
    UNCERTAINTY_PCT,
    described,
    pool_column,
)

# fmt: off
STRATA = Table(
    "strata", Text("strata", "estratos"),
    "The parts of the project area. The soil columns are needed only for default soil carbon.",
    key=("stratum",),
    columns=(
        replace(STRATUM, description="The stratum's name.", refers_to=None),
        Column("activity", "choice", Text("activity", "actividad"), "What the project does there.", required=True,
               choices={"conservation": ("conservación",), "restoration": ("restauración",)}),
        described(AREA_HA, "Eligible area."),
        Column("start_date", "date", Text("start date", "fecha de inicio"),
               "When the activity began there: site preparation or planting, or the day that an added area joined.",
               aliases=("inicio", "fecha inicio", "fecha de siembra")),
        Column("climate", "choice", Text("climate", "clima"), "IPCC climate region.", choices={
            "boreal": ("boreal",),
            "cold_temperate_dry": ("templado frío seco",),
            "cold_temperate_moist": ("templado frío húmedo",),
            "warm_temperate_dry": ("templado cálido seco",),
            "warm_temperate_moist": ("templado cálido húmedo",),
            "tropical_dry": ("tropical seco",),
            "tropical_moist": ("tropical húmedo",),
            "tropical_wet": ("tropical muy húmedo",),
            "tropical_montane": ("tropical montano",),
        }),
        Column("soil_type", "choice", Text("soil type", "tipo de suelo"), "IPCC soil class.", choices={
            "hac": ("arcilla de alta actividad",),
            "lac": ("arcilla de baja actividad",),
            "sandy": ("arenoso",),
            "spodic": ("espódico",),
            "volcanic": ("volcánico",),
            "wetland": ("humedal",),
            "organic": ("orgánico", "turba"),
        }),
        Column("prior_use", "choice", Text("prior use", "uso anterior"), "Land use before the project.",
               aliases=("uso previo",), choices={
            "grassland": ("pastizal", "pastos", "pastura"),
            "cropland_long_term": ("cultivo de largo plazo",),
            "cropland_short_term": ("cultivo de corto plazo",),
        }),
        Column("management", "choice", Text("management", "manejo"), "Management before the project.", choices={
            "non_degraded": ("no degradado",),
            "moderately_degraded": ("moderadamente degradado",),
            "severely_degraded": ("severamente degradado",),
            "full_tillage": ("labranza completa",),
            "reduced_tillage": ("labranza reducida",),
        }),
        Column("input", "choice", Text("input", "insumos"), "Nutrient input before the project.",
               choices={"low": ("bajo", "baja"), "medium": ("medio", "media"), "high": ("alto", "alta")}),
        Column("disturbed_pct", "number", Text("disturbed", "suelo perturbado"),
               "Share of the stratum whose soil the project disturbs.", "%", minimum=0, maximum=100,
               aliases=("perturbado", "perturbación")),
        Column("usda_order", "choice", Text("USDA order", "orden USDA"),
               "Gives a blank `soil_type` by BCR0007 Table 9.", choices={
            order: (order + "es", order + "s")
            for order in ("histosol", "andisol", "entisol", "inceptisol", "mollisol", "vertisol", "alfisol",
                          "aridisol", "ultisol", "oxisol", "spodosol", "gelisol")
        }),
        described(SAND_PCT, "Places entisols and inceptisols in BCR0007 Table 9."),
        Column("saturated", "boolean", Text("saturated", "saturado"),
               "The soil is waterlogged for more than a few days a year (an aquic regime)."),
        Column("added_date", "date", Text("added on", "fecha de adición"),
               "When the area was added to the project, if that was after validation."),
    ),
)

FACTORS = Table(
    "factors", Text("factors", "factores"), "Published stocks, used in place of plots for conservation.",
    key=("stratum", "pool"), aliases=("emission factors", "factores de emisión"),
    columns=(
        STRATUM, pool_column(), CARBON_TC_HA, UNCERTAINTY_PCT, SOURCE,
        Column("national_inventory", "boolean", Text("national inventory", "inventario nacional"),
               "The national GHG inventory uses this value, so BCR0004 15 waives its discount.", default=False),
    ),
)

LAND_COVER = Table(
    "land_cover", Text("land cover", "coberturas"), "Natural cover in each zone and stratum, on each map's date.",
    key=("zone", "stratum", "date"), scope="date", aliases=("cobertura", "cobertura de la tierra"),
    columns=(
        Column("zone", "choice", Text("zone", "zona"), "Which of the three zones.", required=True, choices={
            "reference": ("referencia", "región de referencia"),
            "project": ("proyecto", "área del proyecto"),
            "leakage": ("fugas", "fuga", "área de fugas"),
        }),
        STRATUM,
        described(DATE, "The map's date."),
        Column("natural_ha", "number", Text("natural cover", "cobertura natural"), "Area under natural cover.", "ha",
               required=True, minimum=0, maximum=1e9, aliases=("natural", "área natural")),
    ),
)

FIRES = Table(
    "fires", Text("fires", "incendios"), "Fires and prescribed burns.",
    key=("date", "stratum", "fire"), scope="date", aliases=("quemas",),
    columns=(
        DATE,
        STRATUM,
        Column("fire", "text", Text("fire", "incendio"), "Tells apart fires of one day in one stratum."),
        described(AREA_HA, "Area burnt."),
        Column("fuel_t_ha", "number", Text("fuel", "combustible"),
               "Dry matter available to burn. May be blank where `vegetation` has an IPCC default.", "t/ha",
               minimum=0, maximum=2000),
        Column("combustion_factor", "number", Text("combustion factor", "factor de combustión"),
               "Share of the fuel that burnt, 0 to 1.", minimum=0, maximum=1),
        Column("vegetation", "choice", Text("vegetation", "vegetación"),
               "The first three choose gas factors only; the others also bring IPCC's default fuel.",
               required=True, choices={
            "tropical_forest": ("bosque tropical",),
            "savanna": ("sabana",),
            "extratropical_forest": ("bosque extratropical",),
            "primary_tropical_forest": ("bosque tropical primario",),
            "secondary_tropical_forest": ("bosque tropical secundario",),
            "shrubland": ("arbustal",),
            "savanna_woodland_early": ("sabana arbolada temprana",),
            "savanna_woodland_late": ("sabana arbolada tardía",),
            "savanna_grassland_early": ("sabana herbácea temprana",),
            "savanna_grassland_late": ("sabana herbácea tardía",),
            "peatland": ("turbera",),
            "tropical_wetland": ("humedal tropical",),
        }),
        described(SCENARIO, "Only BCR0007 counts `baseline` fires (its Eq. 16, 17 and 26)."),
        Column("kind", "choice", Text("kind", "tipo"), "Why it burnt.", default="wildfire", choices={
            "wildfire": ("incendio",),
            "prescribed": ("quema prescrita",),
            "site_preparation": ("preparación del sitio",),
            "harvest_residue": ("residuos de cosecha",),
        }),
        Column("drained_organic_ha", "number", Text("drained organic soil", "suelo orgánico drenado"),
               "The part of the area where drained organic soil burnt.", "ha", minimum=0, maximum=1e8),
        Column("soil_burnt_t_ha", "number", Text("soil burnt", "suelo quemado"),
               "Organic soil consumed; replaces IPCC's default.", "t/ha", minimum=0, maximum=5000),
        Column("shrub_cover_pct", "number", Text("shrub cover", "cobertura de arbustos"),
               "Site preparation: shrub crown cover before burning. `fuel_t_ha` is then the trees' biomass.", "%",
               minimum=0, maximum=100),
        Column("usual_practice", "boolean", Text("usual practice", "práctica habitual"),
               "Site preparation: burning was the baseline practice, and the land burnt in the 10 years before.",
               default=False),
        Column("harvested_t", "number", Text("harvested biomass", "biomasa cosechada"),
               "Harvest residue: the dry biomass harvested.", "t", minimum=0, maximum=1e9),
    ),
)

SOIL_UNITS = Table(
    "soil_units", Text("soil units", "unidades de suelo"),
    "Soil mapping units inside a conservation stratum, each with its own soil factor (BCR0004 16.4.2).",
    key=("stratum", "soil_unit"),
    columns=(
        STRATUM,
        Column("soil_unit", "text", Text("soil unit", "unidad de suelo"), "As `plots` names it.", required=True),
        described(AREA_HA, "The units of a stratum add up to its area."),
    ),
)

CONVERTED_SOIL = Table(
    "converted_soil", Text("converted soil", "suelo transformado"),
    "Deep soil carbon of land already converted, which BCR0003 needs to count soil below 30 cm.",
    key=("stratum",),
    columns=(STRATUM, described(CARBON_TC_HA, "From 30 cm down to `carbon.soil_depth_cm`."), UNCERTAINTY_PCT, SOURCE),
)
# fmt: on

TABLES = (STRATA, FACTORS, LAND_COVER, FIRES, SOIL_UNITS, CONVERTED_SOIL)
