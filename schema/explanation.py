"""What `landmrv explain` answers. Its words are in the project's language."""

from pydantic import Field

from .model import Model
from .trace import Sample
from .vocabulary import Status


class Place(Model):
    """Where in an input file a value was read."""

    file: str
    sheet: str | None
    row: int
    column: str
    """As the file heads it."""


class ExplainedStep(Model):
    figure: str
    """The name by which `explain` takes it."""
    label: str
    scope: dict[str, str]
    symbol: str
    value: float
    unit: str
    rulings: list[str]
    reference: str
    number: str | None = None
    """Of its equation in the report."""
    equation: str | None = None
    """The right-hand side, in symbols."""
    with_values: str | None = None
    inputs: list[str] | None = None
    """The figures that its equation reads. None for a step that is given, or that was not followed."""
    source: str | None = None
    """Of a step that is given."""
    places: list[Place] = Field(default_factory=list)
    """The cell that gives it, or the cells that choose a default."""
    sample: int | None = None
    """Its position in `samples`, if it is a statistic of plots."""
    see: str | None = None
    """The arguments of `explain` that follow it into another version."""


class Rows(Model):
    """A run of rows of an input file, both ends included."""

    file: str
    sheet: str | None
    first_row: int
    last_row: int


class ExplainedPlot(Model):
    figure: str
    plot: str
    value: float
    parts: list[float]
    """The values that are added or subtracted to give it."""
    rows: list[Rows]


class ExplainedSample(Model):
    sample: Sample
    label: str
    count: int
    part_labels: list[str]
    plots: list[ExplainedPlot]


class PlotStock(Model):
    pool: str
    biomass_t_ha: float | None
    carbon_tc_ha: float


class PlotRecords(Model):
    """One plot's rows of one table."""

    figure: str
    campaign: str
    plot: str
    area_m2: float
    table: str
    count: int
    columns: dict[str, str]
    """The header of each key of `records`."""
    records: list[dict[str, str | int | float | None]]
    stocks: list[PlotStock]


class Explanation(Model):
    project: str
    period: str
    version: int
    status: Status
    figure: str
    value: float | None
    """None for a plot."""
    notes: list[str] = Field(default_factory=list)
    steps: list[ExplainedStep] = Field(default_factory=list)
    """The figure's own first; each once."""
    samples: list[ExplainedSample] = Field(default_factory=list)
    methods: dict[str, list[str]] = Field(default_factory=dict)
    """For each table of `records`, how its rows give a plot's stock."""
    records: list[PlotRecords] = Field(default_factory=list)
    rulings: dict[str, str] = Field(default_factory=dict)


class ListedFigure(Model):
    figure: str
    value: float
    unit: str
    label: str


class FigureList(Model):
    project: str
    period: str
    version: int
    status: Status
    figures: list[ListedFigure]
    others: dict[str, int]
    """How many more figures each part of results.json has, that are not listed."""
