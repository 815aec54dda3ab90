"""Reference values for filling gaps, and growth for forecasts."""

from dataclasses import replace

from ..columns import Column, Table
from ..text import Text
from .field import TREES
from .shared import CAMPAIGN, SOURCE, SPECIES, STRATUM, WOOD_DENSITY, described

# fmt: off
_RECORD = Column("record", "text", Text("record", "registro"), "Numbered in file order when blank.")

WOOD_DENSITIES = Table(
    "wood_densities", Text("wood densities", "densidades de madera"),
    "Published wood densities, which fill blanks in `trees`. A species may have several rows.",
    key=("family", "genus", "species", "record"), numbered="record", aliases=("densidades", "wood density"),
    columns=(
        described(TREES["family"], "Botanical family."),
        Column("genus", "text", Text("genus", "género"), "Needed only where `species` lacks it."),
        described(SPECIES, "The full name, or the epithet alone beside `genus`. Blank for a whole genus or family."),
        replace(WOOD_DENSITY, required=True, aliases=(*WOOD_DENSITY.aliases, "wd")),
        described(SOURCE, SOURCE.description, required=False),
        _RECORD,
    ),
)

HEIGHT_SAMPLES = Table(
    "height_samples", Text("height samples", "muestras de altura"),
    "Trees measured only to fit a campaign's height model. They add no biomass.",
    key=("campaign", "stratum", "record"), scope="campaign", numbered="record", aliases=("alturas",),
    columns=(
        described(CAMPAIGN, "The campaign whose blank heights they help to fill."),
        described(STRATUM, "Used when `gaps.height_by` is `stratum`.", required=False),
        described(TREES["dbh_cm"], "Diameter at breast height.", required=True),
        described(TREES["height_m"], "Total height. A row with none is left out of the fit."),
        _RECORD,
    ),
)

GROWTH = Table(
    "growth", Text("growth", "crecimiento"),
    "Expected growth of restoration strata, for the forecast only. Ages between rows are interpolated.",
    key=("stratum", "age_years"), aliases=("growth table", "tabla de crecimiento"),
    columns=(
        STRATUM,
        Column("age_years", "number", Text("age", "edad"), "Time since the stratum's `start_date`.", "years",
               required=True, minimum=0, maximum=500, aliases=("age years", "edad años")),
        Column("biomass_t_ha", "number", Text("biomass", "biomasa"),
               "Dry above-ground biomass of trees at that age. Zero at age 0, unless a row says otherwise.", "t/ha",
               required=True, minimum=0, maximum=2000, aliases=("biomasa aérea", "AGB")),
        described(SOURCE, SOURCE.description, required=False),
    ),
)
# fmt: on

TABLES = (WOOD_DENSITIES, HEIGHT_SAMPLES, GROWTH)
