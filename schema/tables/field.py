"""Measurements made in plots."""

from dataclasses import replace

from ..columns import Column, Table
from ..text import Text
from .shared import CAMPAIGN, DATE, PLOT, SAND_PCT, SPECIES, STRATUM, WOOD_DENSITY, described, pool_column

# fmt: off
_AREA_M2 = Column("area_m2", "number", Text("area", "área"), "Area, projected to the horizontal.", "m2",
                  required=True, above=0, maximum=1e6, aliases=("superficie",))
_CARBON_PCT = Column("carbon_pct", "number", Text("carbon", "carbono"), "Carbon, as a share of dry mass.", "%",
                     minimum=0, maximum=70, aliases=("organic carbon", "carbono orgánico", "CO", "COS", "SOC"))

PLOTS = Table(
    "plots", Text("plots", "parcelas"),
    "Every plot visited in each campaign, those without trees included.",
    key=("campaign", "plot"), scope="campaign", reviewed=True,
    columns=(
        CAMPAIGN,
        replace(PLOT, description="The plot's name. A permanent plot keeps it between campaigns.", refers_to=None),
        STRATUM,
        replace(_AREA_M2, minimum=1, above=None, aliases=("plot area", "área de la parcela", "superficie")),
        described(DATE, "The day of the visit.", required=False),
        Column("latitude", "number", Text("latitude", "latitud"), "WGS 84.", "degrees",
               minimum=-90, maximum=90, aliases=("lat",)),
        Column("longitude", "number", Text("longitude", "longitud"), "WGS 84.", "degrees",
               minimum=-180, maximum=180, aliases=("lon", "long")),
        Column("soil_unit", "text", Text("soil unit", "unidad de suelo"),
               "The soil mapping unit, where `soil_units` divides the stratum."),
    ),
)

TREES = Table(
    "trees", Text("trees", "árboles"), "One row for each stem.",
    key=("campaign", "plot", "tree", "stem"), scope="campaign", reviewed=True, aliases=("tree", "árbol"),
    columns=(
        CAMPAIGN,
        PLOT,
        Column("tree", "text", Text("tree", "árbol"), "The tree's tag or number in its plot.", required=True,
               aliases=("tree id", "individuo", "id árbol", "número de árbol", "no árbol", "n árbol", "placa")),
        Column("stem", "text", Text("stem", "fuste"), "Tells the stems of one tree apart.", aliases=("tallo",)),
        SPECIES,
        Column("dbh_cm", "number", Text("DBH", "DAP"), "Diameter at breast height. A live stem needs it.", "cm",
               above=0, maximum=500, aliases=("diameter", "diámetro")),
        Column("height_m", "number", Text("height", "altura"), "Total height.", "m",
               minimum=0, maximum=120, aliases=("total height", "altura total", "HT")),
        WOOD_DENSITY,
        Column("status", "choice", Text("status", "estado"), "Only live stems count.", default="alive",
               choices={"alive": ("vivo", "viva", "live", "living"), "dead": ("muerto", "muerta", "muerto en pie")}),
        Column("sampled_m2", "number", Text("sampled area", "área muestreada"),
               "The nested subplot in which stems of this size were counted; the plot's area when blank.", "m2",
               above=0, maximum=1e6, aliases=("subplot area", "área de subparcela")),
        Column("habit", "text", Text("habit", "hábito"), "Growth form, such as tree or palm; can choose the equation.",
               aliases=("forma de vida",)),
        Column("family", "text", Text("family", "familia"), "Botanical family; helps to fill wood density."),
        Column("commercial_height_m", "number", Text("commercial height", "altura comercial"),
               "Height of the usable bole, for volume equations. It never stands in for total height.", "m",
               minimum=0, maximum=120),
        Column("volume_m3", "number", Text("volume", "volumen"), "Stem volume, for BCR0001 Eq. 25.", "m3",
               above=0, maximum=1000),
    ),
)

REMEASUREMENTS = replace(
    TREES, name="remeasurements", label=Text("remeasurements", "remediciones"), reviewed=False, aliases=("remedición",),
    description="The control crew's second measurement of some plots, laid out as `trees`.",
)

QUADRATS = Table(
    "quadrats", Text("quadrats", "cuadrantes"), "Vegetation and litter harvested from small frames.",
    key=("campaign", "plot", "quadrat"), scope="campaign", reviewed=True,
    columns=(
        CAMPAIGN,
        PLOT,
        Column("quadrat", "text", Text("quadrat", "cuadrante"), "The sample's name in its plot.", required=True),
        pool_column("shrubs", "herbs", "aquatic", "aquatic_roots", "litter"),
        replace(_AREA_M2, description="The harvested area.", maximum=1000),
        Column("fresh_kg", "number", Text("fresh mass", "peso fresco"), "All that was harvested; 0 if nothing grew.",
               "kg", required=True, minimum=0, maximum=2000,
               aliases=("fresh", "fresh weight", "peso húmedo", "peso fresco total")),
        Column("sample_fresh_g", "number", Text("sample fresh mass", "peso fresco de la muestra"),
               "The subsample before drying. Blank only if nothing was harvested.", "g", minimum=0, maximum=100_000,
               aliases=("sample fresh", "muestra fresca", "peso fresco muestra", "peso húmedo muestra")),
        Column("sample_dry_g", "number", Text("sample dry mass", "peso seco de la muestra"),
               "The subsample after drying.", "g", minimum=0, maximum=100_000,
               aliases=("sample dry", "muestra seca", "peso seco muestra")),
        described(_CARBON_PCT, "Measured carbon; replaces the carbon fraction."),
    ),
)

SOIL = Table(
    "soil", Text("soil", "suelos"), "One row for each layer of each core.",
    key=("campaign", "plot", "core", "top_cm"), scope="campaign", reviewed=True, aliases=("suelo", "soils"),
    columns=(
        CAMPAIGN,
        PLOT,
        Column("core", "text", Text("core", "núcleo"), "The core's name in its plot.", required=True,
               aliases=("perfil", "réplica", "barreno", "calicata")),
        Column("top_cm", "number", Text("top", "profundidad inicial"), "Depth of the layer's top.", "cm",
               required=True, minimum=0, maximum=2000, aliases=("desde", "límite superior", "profundidad superior")),
        Column("bottom_cm", "number", Text("bottom", "profundidad final"), "Depth of the layer's bottom.", "cm",
               required=True, above=0, maximum=2000, aliases=("hasta", "límite inferior", "profundidad inferior")),
        described(_CARBON_PCT, "Organic carbon. Give this or `organic_matter_pct`."),
        Column("bulk_density_g_cm3", "number", Text("bulk density", "densidad aparente"),
               "Give this, a cylinder's measurements, or `sand_pct`.", "g/cm3",
               minimum=0.01, maximum=2.65, aliases=("DA", "densidad")),
        described(SAND_PCT, "Estimates a blank bulk density by BCR0007 Eq. 10."),
        Column("clay_pct", "number", Text("clay", "arcilla"), "For the organic-soil test.", "%",
               minimum=0, maximum=100),
        Column("organic_matter_pct", "number", Text("organic matter", "materia orgánica"),
               "Gives a blank `carbon_pct` by BCR0007 Eq. 7.", "%", minimum=0, maximum=100),
        Column("dry_mass_g", "number", Text("dry mass", "peso seco"), "Oven-dry soil in the cylinder (BCR0007 Eq. 8).",
               "g", above=0, maximum=100_000),
        Column("cylinder_radius_cm", "number", Text("cylinder radius", "radio del cilindro"), "BCR0007 Eq. 9.", "cm",
               above=0, maximum=50),
        Column("cylinder_height_cm", "number", Text("cylinder height", "altura del cilindro"), "BCR0007 Eq. 9.", "cm",
               above=0, maximum=200),
    ),
)

DEADWOOD = Table(
    "deadwood", Text("dead wood", "madera muerta"),
    "Fallen wood crossing line transects. An empty transect is one row with diameter and density blank.",
    key=("campaign", "plot", "transect", "piece"), scope="campaign", reviewed=True, numbered="piece",
    columns=(
        CAMPAIGN,
        PLOT,
        Column("transect", "text", Text("transect", "transecto"), "The line's name in its plot.", required=True),
        Column("piece", "text", Text("piece", "pieza"), "Numbered in file order when blank.", aliases=("troza",)),
        Column("length_m", "number", Text("transect length", "longitud del transecto"),
               "Of the transect, not of the piece; with size classes, the length searched for the class.", "m",
               required=True, above=0, maximum=5000, aliases=("length", "longitud", "largo")),
        Column("diameter_cm", "number", Text("diameter", "diámetro"), "Where the piece crosses the line.", "cm",
               above=0, maximum=500),
        WOOD_DENSITY,
        Column("size_class", "text", Text("size class", "clase de tamaño"),
               "BCR0004 16.2.3. Every transect of the plot then needs a row for every class."),
        Column("tally", "integer", Text("tally", "conteo"),
               "Pieces that the row stands for; 1 when blank. Without a diameter they take the quadratic mean of "
               "their class's measured pieces in the campaign.", minimum=0, maximum=10_000, aliases=("count",)),
    ),
)
# fmt: on

TABLES = (PLOTS, TREES, QUADRATS, SOIL, DEADWOOD, REMEASUREMENTS)
