"""The monitoring plan's results. Each kind says how it is worked out, and each row which records it came from."""

import datetime as dt
from typing import ClassVar, Literal

from pydantic import Field

from .model import Model
from .text import Text


class SourceRows(Model):
    table: str
    source_id: int
    rows: list[int]


class PlanRow(Model):
    explanation: ClassVar[Text]
    sources: list[SourceRows]


class Entry(PlanRow):
    """A record that is reported as the holder wrote it."""

    explanation = Text("As the holder recorded it.", "Tal como lo registró el titular.")
    missing: list[str]
    """The blank columns that the methodology asks for."""


class Activity(Entry):
    activity: str
    name: str
    date: dt.date
    end_date: dt.date | None
    addresses: str | None
    consultation: str | None
    responsible: str | None


class Indicator(Entry):
    explanation = Text(
        "The period's result, or the sum of all periods so far for a cumulative indicator, is set against the goal.",
        "El resultado del periodo, o la suma de todos los periodos si el indicador es acumulado, se compara con la "
        "meta.",
    )
    activity: str
    indicator: str
    name: str
    type: str | None
    unit: str | None
    goal: float
    goal_date: dt.date
    direction: Literal["at_least", "at_most"]
    achieved: float | None
    progress_pct: float | None
    """Only for a positive goal that is a floor."""
    state: Literal["reached", "in_progress", "missed", "not_reported"]
    method: str | None
    frequency: str | None
    responsible: str | None
    evidence: str | None
    remarks: str | None


class Risk(Entry):
    risk: str
    category: str
    likelihood: str | None
    severity: str | None
    mitigation: str | None
    indicator: str | None
    reporting: str | None
    result: str | None


class Effect(Entry):
    activity: str
    effect: str
    sign: Literal["positive", "negative"]
    corrective_action: str | None
    indicator: str | None
    method: str | None
    frequency: str | None
    result: str | None


class CausalChain(Entry):
    chain: str
    underlying_cause: str | None
    agent: str | None
    direct_cause: str
    activity: str | None


class ConservationValue(Entry):
    value: str
    category: str
    attributes: str | None
    objective: str | None
    trend: str | None


class Pressure(Entry):
    pressure: str
    category: str
    effect: str | None
    value: str | None
    measure: str | None


class Disturbance(Entry):
    date: dt.date
    stratum: str
    kind: str
    lot: str | None
    area_ha: float
    species: str | None
    latitude: float | None
    longitude: float | None
    corrective_action: str | None
    boundary_change: str | None


class Planting(Entry):
    explanation = Text(
        "Survival is live trees a hectare at the latest count, over all trees planted a hectare up to that day, "
        "replanting included (ruling P8).",
        "La supervivencia es el número de árboles vivos por hectárea en el último conteo, sobre todos los sembrados "
        "por hectárea hasta ese día, resiembras incluidas (criterio P8).",
    )
    stratum: str
    lot: str
    species: str
    area_ha: float
    prepared_ha: float | None
    planted_on: dt.date
    planted_per_ha: float
    """Up to the latest count, or to the period's end if there is none."""
    counted_on: dt.date | None
    alive_per_ha: float | None
    survival_pct: float | None
    counts_missed: list[dt.date]
    """The days on which a count was due and none was made."""


Quadrant = Literal["key", "determinant", "result", "autonomous"]


class Driver(Model):
    driver: str
    name: str
    direct_influence: int
    direct_dependence: int
    influence: float
    """Row sum of the matrix's power."""
    dependence: float
    influence_pct: float
    dependence_pct: float
    quadrant: Quadrant


class Link(Model):
    driver: str
    influenced: str
    share_pct: float


class Micmac(PlanRow):
    explanation = Text(
        "The influence matrix is raised to the first power from which the drivers' ranks stop changing; row sums give "
        "influence, column sums dependence, and their means divide the map (ruling P9).",
        "La matriz de influencias se eleva a la primera potencia desde la cual el orden de los motores deja de "
        "cambiar; las filas suman la influencia, las columnas la dependencia, y sus medias dividen el plano "
        "(criterio P9).",
    )
    power: int
    outcome: Literal["stable", "unstable", "no_loops", "fixed"]
    drivers: list[Driver]
    links: list[Link]
    """The strongest indirect influences between two drivers."""


class Diversity(Model):
    individuals: int
    richness: int
    shannon: float
    simpson: float
    rarefied_richness: float | None
    """Species expected among as many individuals as the smaller of the two surveys has."""


class Community(PlanRow):
    explanation = Text(
        "With p each species' share of the individuals, Shannon is −Σ p ln p and Simpson 1 − Σ p²; rarefied richness "
        "is the number of species expected at the smaller survey's size (ruling P10).",
        "Siendo p la proporción de individuos de cada especie, Shannon es −Σ p ln p y Simpson 1 − Σ p²; la riqueza "
        "rarificada es el número de especies esperado con el tamaño del muestreo menor (criterio P10).",
    )
    group: str | None
    season: str | None
    baseline: Diversity | None
    period: Diversity | None


class Species(PlanRow):
    explanation = Text(
        "Relative abundance is the species' share of the individuals of its group and season.",
        "La abundancia relativa es la proporción de la especie entre los individuos de su grupo y temporada.",
    )
    group: str | None
    season: str | None
    species: str
    baseline_individuals: int | None
    """Blank if the group was not surveyed in that season."""
    baseline_pct: float | None
    individuals: int | None
    abundance_pct: float | None
    threat: str | None
    threatened: bool
    endemic: bool
    invasive: bool
    role: str | None

    @property
    def of_concern(self) -> bool:
        return self.threatened or self.endemic or self.invasive or self.role is not None


class OrganicSoil(PlanRow):
    """Its sources are the cores with a layer of 12% carbon or more; all others are mineral."""

    explanation = Text(
        "A core is organic if it has 10 cm or more of layers with over 20% carbon, or 12 to 18% by clay content where "
        "waterlogged; a horizon under 20 cm must also keep 12% when mixed to 20 cm (ruling P3).",
        "Un núcleo es orgánico si tiene 10 cm o más de capas con más de 20 % de carbono, o de 12 a 18 % según la "
        "arcilla si el suelo se satura; un horizonte de menos de 20 cm debe además conservar 12 % al mezclarse hasta "
        "20 cm (criterio P3).",
    )
    stratum: str
    cores: int
    organic: int
    undetermined: int
    """Organic or not, depending on saturation, clay or depths that were not recorded."""


class Barrier(Entry):
    barrier: str
    alternative: str
    category: str
    evidence: str | None


class Alternative(PlanRow):
    explanation = Text(
        "An alternative stays if it is lawful or the rule is broken on 30% of the area or more, and is viable if no "
        "barrier prevents it (ruling P5).",
        "Una alternativa se mantiene si es legal o si la norma se incumple en el 30 % del área o más, y es viable si "
        "ninguna barrera la impide (criterio P5).",
    )
    alternative: str
    kind: Literal["continuation", "project", "other"]
    lawful: bool
    retained: bool
    evidence: str | None
    barriers: list[Barrier]


class Appraisal(PlanRow):
    explanation = Text(
        "NPV is Σ flow / (1 + rate)^years since the table's first year; IRR is the rate that makes it zero, given "
        "only if there is exactly one (ruling P6).",
        "El VPN es Σ flujo / (1 + tasa)^años desde el primer año de la tabla; la TIR es la tasa que lo anula, y solo "
        "se da si es única (criterio P6).",
    )
    alternative: str
    with_credits: bool
    npv: float
    irr_pct: float | None
    benefit_cost_ratio: float | None
    payback_years: int | None
    """From when the undiscounted balance is never again negative."""


class Variation(Model):
    assumption: Literal["investment", "cost", "revenue", "discount_rate"]
    change_pct: float
    npv: float
    irr_pct: float | None
    npv_to_beat: float
    unattractive: bool


class InvestmentAnalysis(PlanRow):
    explanation = Text(
        "Without credits, the project's NPV must stay below zero (benchmark) or below the best other alternative's "
        "(comparison) as each assumption moves in turn; under simple cost, it must have costs and no revenue "
        "(ruling P6).",
        "Sin créditos, el VPN del proyecto debe seguir bajo cero (referencia) o bajo el de la mejor alternativa "
        "(comparación) al variar cada supuesto; en costo simple, debe tener costos y ningún ingreso (criterio P6).",
    )
    option: Literal["simple_cost", "comparison", "benchmark"]
    project: str
    appraisals: list[Appraisal]
    npv_to_beat: float
    unattractive: bool
    variations: list[Variation]

    @property
    def robust(self) -> bool:
        return self.unattractive and all(variation.unattractive for variation in self.variations)


class PlanResults(Model):
    activities: list[Activity] = Field(default_factory=list)
    indicators: list[Indicator] = Field(default_factory=list)
    risks: list[Risk] = Field(default_factory=list)
    effects: list[Effect] = Field(default_factory=list)
    causal_chains: list[CausalChain] = Field(default_factory=list)
    micmac: Micmac | None = None
    plantings: list[Planting] = Field(default_factory=list)
    disturbances: list[Disturbance] = Field(default_factory=list)
    communities: list[Community] = Field(default_factory=list)
    species: list[Species] = Field(default_factory=list)
    conservation_values: list[ConservationValue] = Field(default_factory=list)
    pressures: list[Pressure] = Field(default_factory=list)
    organic_soil: list[OrganicSoil] = Field(default_factory=list)
    alternatives: list[Alternative] = Field(default_factory=list)
    investment: InvestmentAnalysis | None = None
