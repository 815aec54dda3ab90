"""What the holder records in words: activities, risks, effects, causal chains, conservation values and pressures."""

from ...schema.period_data import PeriodData
from ...schema.plan_results import Activity, CausalChain, ConservationValue, Effect, Pressure, Risk
from .records import entry, of_period, until_period_end


def activities(data: PeriodData) -> list[Activity]:
    # Only BCR0003 asks for consultation in every case; the others say "if applicable".
    consulted = ("consultation",) if data.settings.project.methodology == "BCR0003" else ()
    needs = ("end_date", "addresses", *consulted, "responsible")
    return [entry(Activity, "activities", record, needs) for record in until_period_end(data, "activities").to_dicts()]


def risks(data: PeriodData) -> list[Risk]:
    needs = ("mitigation", "indicator", "reporting")
    return [entry(Risk, "risks", record, needs) for record in of_period(data, "risks")]


def effects(data: PeriodData) -> list[Effect]:
    followed = ("indicator", "method", "frequency", "result")
    needs = {"positive": followed, "negative": ("corrective_action", *followed)}
    return [entry(Effect, "effects", record, needs[record["sign"]]) for record in of_period(data, "effects")]


def causal_chains(data: PeriodData) -> list[CausalChain]:
    needs = ("underlying_cause", "agent")
    return [entry(CausalChain, "causal_chains", record, needs) for record in data.tables["causal_chains"].to_dicts()]


def conservation_values(data: PeriodData) -> list[ConservationValue]:
    table, needs = "conservation_values", ("attributes", "objective", "trend")
    return [entry(ConservationValue, table, record, needs) for record in of_period(data, table)]


def pressures(data: PeriodData) -> list[Pressure]:
    return [entry(Pressure, "pressures", record, ("effect", "measure")) for record in of_period(data, "pressures")]
