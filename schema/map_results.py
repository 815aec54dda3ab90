"""What the maps show."""

import datetime as dt
from typing import Literal

from pydantic import Field

from .conditions import Condition
from .model import Model
from .text import Text

Zone = Literal["project", "leakage", "reference"]
Cover = Literal["natural", "transformed", "other", "no_information"]
Verdict = Literal["eligible", "no_stratum", "no_information", "not_natural", "natural", "not_transformed", "forest"]

M2_PER_HA = 10_000

COVERS: dict[Cover, Text] = {
    "natural": Text("natural", "natural"),
    "transformed": Text("transformed", "transformada"),
    "other": Text("other", "otra"),
    "no_information": Text("no information", "sin información"),
}
LOSS = Text("loss", "pérdida")
VERDICTS: dict[Verdict, Text] = {
    "eligible": Text("eligible", "elegible"),
    "no_stratum": Text("excluded: in no stratum", "excluida: sin estrato"),
    "no_information": Text("excluded: no information", "excluida: sin información"),
    "not_natural": Text("excluded: not natural throughout", "excluida: no fue natural todo el tiempo"),
    "natural": Text("excluded: had natural cover", "excluida: tuvo cobertura natural"),
    "not_transformed": Text("excluded: not transformed land", "excluida: no es cobertura transformada"),
    "forest": Text("excluded: forest", "excluida: bosque"),
}

# The names under which the maps step hands on what it drew and derived.
PICTURE_FILE = "derived/map.npz"
LAND_COVER_FILE = "derived/land_cover.csv"


class MapInput(Model):
    """A row of the table of cartographic inputs (BCR0004 Table 4, BCR0007 Table 10)."""

    date: dt.date
    file: str
    crs: str
    alignment: Text
    """How it was brought onto the grid on which the maps are compared."""
    covered_ha: float
    """The part of the zones that need it on which it has information."""
    no_information_ha: dict[Zone, float]
    resolution_m: float | None
    season: str | None
    source: str | None
    sensor: str | None
    spectral_resolution: str | None
    temporal_resolution: str | None
    scene: str | None


class ZoneArea(Model):
    zone: Zone
    area_ha: float
    file: str | None
    """None for a belt drawn from the mobility distance."""
    belt_m: float | None = None
    natural_in_no_stratum_ha: float = 0
    """On the start date's map."""


class CoverRow(Model):
    """A row of the derived `land_cover` table: the row of the date before, less `loss_ha` and `hidden_ha`."""

    row: int
    """In derived/land_cover.csv, and in the trace."""
    zone: Zone
    stratum: str
    date: dt.date
    natural_ha: float
    loss_ha: float
    hidden_ha: float
    """Without information at a period's close, and so charged as lost (ruling G3)."""
    left_out_ha: float
    """Historical loss first seen after a date without information (ruling G2)."""
    maps: list[str]
    """The files that the figures rest on."""


class Transition(Model):
    """A class is None where the map has no data."""

    from_class: str | None
    to_class: str | None
    from_cover: Cover
    to_cover: Cover
    area_ha: float


class ChangeMatrix(Model):
    zone: Zone
    stratum: str | None
    from_date: dt.date
    to_date: dt.date
    transitions: list[Transition]


class Eligibility(Model):
    stratum: str | None
    earlier_date: dt.date
    start_date: dt.date
    """The dates of the two maps."""
    areas_ha: dict[Verdict, float]


class ClassAccuracy(Model):
    name: str
    points: int
    mapped_ha: float
    area_ha: float
    """Adjusted for the map's errors."""
    se_ha: float
    ci95_ha: float
    users_accuracy_pct: float | None
    users_ci95_pct: float | None
    producers_accuracy_pct: float | None
    producers_ci95_pct: float | None


class Accuracy(Model):
    """Olofsson et al. 2014."""

    date: dt.date | None = None
    overall_accuracy_pct: float
    overall_ci95_pct: float
    classes: list[ClassAccuracy]
    counts: list[list[int]]
    """Map classes in rows and reference classes in columns, both in the order of `classes`."""


class StrayPlot(Model):
    campaign: str
    plot: str
    in_project: bool
    found_in: str | None


class MapResults(Model):
    inputs: list[MapInput] = Field(default_factory=list)
    zones: list[ZoneArea] = Field(default_factory=list)
    drawn_strata_ha: dict[str, float] = Field(default_factory=dict)
    """The area in the project of each stratum that has polygons."""
    start_map: dt.date | None = None
    """The date of the map nearest the project's start, whose grid the others are brought onto."""
    pixel_m: float | None = None
    land_cover: list[CoverRow] = Field(default_factory=list)
    changes: list[ChangeMatrix] = Field(default_factory=list)
    eligibility: list[Eligibility] = Field(default_factory=list)
    accuracy: list[Accuracy] = Field(default_factory=list)
    stray_plots: list[StrayPlot] = Field(default_factory=list)
    accuracy_pct: float | None = None
    """The lowest overall accuracy of the period's maps (ruling G7); None leaves it to the holder's declaration."""
    loss_area_relative_se: float | None = None
    """Standard error of the area lost on the period's closing map, as a share of that area."""
    conditions: list[Condition] = Field(default_factory=list)
    rulings: list[str] = Field(default_factory=list)
