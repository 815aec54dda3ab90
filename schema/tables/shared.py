"""Columns that several tables have."""

from dataclasses import replace

from ..columns import Column
from ..text import Text
from ..vocabulary import POOLS

CAMPAIGN = Column(
    "campaign",
    "text",
    Text("campaign", "campaña"),
    "The round of field work, as project.toml names it.",
    required=True,
    aliases=("census", "censo"),
)
PLOT = Column(
    "plot",
    "text",
    Text("plot", "parcela"),
    "The plot, as `plots` lists it for the campaign.",
    required=True,
    aliases=("plot id", "id parcela", "código parcela"),
    refers_to="plots",
)
STRATUM = Column(
    "stratum", "text", Text("stratum", "estrato"), "As `strata` lists it.", required=True, refers_to="strata"
)
PERIOD = Column("period", "text", Text("period", "periodo"), "A period's id in project.toml.", required=True)
DATE = Column("date", "date", Text("date", "fecha"), "The day.", required=True)
SPECIES = Column(
    "species",
    "text",
    Text("species", "especie"),
    "Scientific name; its first word is the genus.",
    aliases=("scientific name", "nombre científico"),
)
AREA_HA = Column(
    "area_ha", "number", Text("area", "área"), "Area.", "ha", True, above=0, maximum=1e8, aliases=("superficie",)
)
SOURCE = Column(
    "source", "text", Text("source", "fuente"), "Where the value is published or documented.", required=True
)
UNCERTAINTY_PCT = Column(
    "uncertainty_pct",
    "number",
    Text("uncertainty", "incertidumbre"),
    "Half-width of the 95% interval, as a share of the value.",
    "%",
    required=True,
    minimum=0,
    maximum=100,
)
CARBON_TC_HA = Column(
    "carbon_tc_ha", "number", Text("carbon", "carbono"), "Carbon stock.", "t C/ha", True, minimum=0, maximum=10_000
)
WOOD_DENSITY = Column(
    "wood_density",
    "number",
    Text("wood density", "densidad"),
    "Oven-dry mass over fresh volume.",
    "g/cm3",
    minimum=0.05,
    maximum=1.5,
    aliases=("density", "densidad de la madera", "densidad madera", "densidad básica"),
)
SAND_PCT = Column("sand_pct", "number", Text("sand", "arena"), "Sand content.", "%", minimum=0, maximum=100)
SCENARIO = Column(
    "scenario",
    "choice",
    Text("scenario", "escenario"),
    "What happened (`project`), or what would have without the project (`baseline`).",
    choices={"project": ("proyecto",), "baseline": ("línea base",)},
    default="project",
)

_OTHER_POOL_NAMES = {
    "trees": ("árbol", "tree"),
    "shrubs": ("arbusto", "arbustiva", "shrub"),
    "herbs": ("herbácea", "hierbas", "herb", "herbaceous"),
    "aquatic": ("acuáticas", "acuática", "macrófitas", "aquatic plants"),
    "litter": ("mantillo", "leaf litter"),
    "deadwood": ("dead wood",),
    "soil": ("suelos",),
}


def pool_column(*pools: str) -> Column:
    """The `pool` column, limited to `pools` if any are given."""
    choices = {
        pool: (label.es, *_OTHER_POOL_NAMES.get(pool, ()))
        for pool, label in POOLS.items()
        if pool in pools or not pools
    }
    return Column(
        "pool",
        "choice",
        Text("pool", "depósito"),
        "The carbon pool.",
        required=True,
        choices=choices,
        aliases=("reservorio", "compartimento", "componente"),
    )


def described(column: Column, description: str, *, required: bool | None = None) -> Column:
    return replace(column, description=description, required=column.required if required is None else required)
