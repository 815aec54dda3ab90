"""The investment analysis and its sensitivity (BCR0001 11.2, step 2)."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...schema.findings import Check, Finding
from ...schema.period_data import PeriodData
from ...schema.plan_results import Alternative, Appraisal, InvestmentAnalysis, Variation
from ...schema.settings.compliance import Investment
from ...schema.text import Text
from .finance import internal_rate_of_return, net_present_value, payback_years
from .records import Record, grouped_by, sources

LONGEST_YEARS = 100
# What each kind of amount adds to a year's flow. Credits are left out unless a caller puts them in.
_SIGNS = {"investment": -1.0, "cost": -1.0, "revenue": 1.0, "carbon_revenue": 0.0}

NO_SETTINGS = Check(
    "investment_settings_missing",
    "error",
    Text(
        "`cash_flows` has rows, but nothing says how to analyse them.",
        "`flujos de caja` tiene filas, pero nada indica cómo analizarlas.",
    ),
    Text(
        "Add [compliance.investment], with `method`, `discount_rate_pct` and `rate_source`.",
        "Agregue [compliance.investment], con `method`, `discount_rate_pct` y `rate_source`.",
    ),
)
NO_PROJECT_FLOWS = Check(
    "project_cash_flows_missing",
    "error",
    Text(
        "The investment analysis has no cash flows for the project itself.",
        "El análisis de inversión no tiene flujos de caja del propio proyecto.",
    ),
    Text(
        "List an alternative of kind `project` in `alternatives`, and give it rows in `cash_flows`.",
        "Incluya una alternativa de tipo `proyecto` en `alternativas`, y dele filas en `flujos de caja`.",
    ),
)
NO_RIVAL = Check(
    "nothing_to_compare",
    "error",
    Text(
        "A comparison needs the cash flows of another alternative that passes the legal test, and there is none.",
        "La comparación necesita los flujos de otra alternativa que supere la prueba legal, y no hay ninguna.",
    ),
    Text('Add them to `cash_flows`, or choose "benchmark".', 'Agréguelos a `flujos de caja`, o elija "benchmark".'),
)
TOO_LONG = Check(
    "cash_flows_too_long",
    "error",
    Text(
        "Year {year} is more than {longest} years after the first, {first}.",
        "El año {year} está a más de {longest} años del primero, {first}.",
    ),
    Text(
        "Use calendar years in every row, or years from 0 in every row.",
        "Use años calendario en todas las filas, o años desde 0 en todas.",
    ),
)


@dataclass(frozen=True)
class _CashFlows:
    records: list[Record]
    first_year: int

    def yearly(self, weights: Mapping[str, float] = _SIGNS) -> list[float]:
        flows = [0.0] * (max(record["year"] for record in self.records) - self.first_year + 1)
        for record in self.records:
            flows[record["year"] - self.first_year] += weights[record["kind"]] * record["amount"]
        return flows

    def has(self, *kinds: str) -> bool:
        return any(record["amount"] > 0 for record in self.records if record["kind"] in kinds)


def investment(data: PeriodData, alternatives: list[Alternative]) -> tuple[InvestmentAnalysis | None, list[Finding]]:
    records, settings = data.tables["cash_flows"].to_dicts(), data.settings.compliance.investment
    if settings is None:
        return None, [NO_SETTINGS.in_settings("compliance.investment")] if records else []
    first_year = min((record["year"] for record in records), default=0)
    if late := [record for record in records if record["year"] - first_year > LONGEST_YEARS]:
        return None, [TOO_LONG.on_record(late[0], "cash_flows", "year", first=first_year, longest=LONGEST_YEARS)]
    by_alternative = grouped_by(records, lambda record: record["alternative"])
    flows = {name: _CashFlows(rows, first_year) for name, rows in by_alternative.items()}
    costed = [each for each in alternatives if each.alternative in flows]
    name = next((each.alternative for each in costed if each.kind == "project"), None)
    if name is None:
        return None, [NO_PROJECT_FLOWS.finding(table="cash_flows", column="alternative")]
    others = [each.alternative for each in costed if each.kind != "project" and each.retained]
    if settings.method == "comparison" and not others:
        return None, [NO_RIVAL.in_settings("compliance.investment.method")]

    project, rate = flows[name], settings.discount_rate_pct / 100
    rivals = [flows[other] for other in others] if settings.method == "comparison" else []
    appraisals = [_appraise(name, project, rate)]
    if project.has("carbon_revenue"):
        appraisals.append(_appraise(name, project, rate, with_credits=True))
    appraisals += [_appraise(other, flows[other], rate) for other in others]
    npv_to_beat = _npv_to_beat(rivals, rate)
    if settings.method == "simple_cost":
        # Option I is open only to a project that, like its alternatives, earns nothing but credits.
        earns = any(flows[each].has("revenue") for each in (name, *others))
        unattractive, variations = project.has("investment", "cost") and not earns, []
    else:
        unattractive, variations = _is_below(appraisals[0].npv, npv_to_beat), _variations(project, rivals, settings)
    analysis = InvestmentAnalysis(
        option=settings.method,
        project=name,
        appraisals=appraisals,
        npv_to_beat=npv_to_beat,
        unattractive=unattractive,
        variations=variations,
        sources=sources("cash_flows", records),
    )
    return analysis, []


def _is_below(npv: float, npv_to_beat: float) -> bool:
    """To the cent, so that rounding error cannot turn a tie into additionality."""
    return round(npv - npv_to_beat, 2) < 0


def _npv_to_beat(rivals: list[_CashFlows], rate: float) -> float:
    return max((net_present_value(rival.yearly(), rate) for rival in rivals), default=0.0)


def _irr_pct(flows: list[float]) -> float | None:
    rate = internal_rate_of_return(flows)
    return None if rate is None else 100 * rate


def _appraise(name: str, cash: _CashFlows, rate: float, with_credits: bool = False) -> Appraisal:
    weights = {**_SIGNS, "carbon_revenue": float(with_credits)}
    flows = cash.yearly(weights)
    npv = net_present_value(flows, rate)
    costs = net_present_value(cash.yearly({kind: float(sign < 0) for kind, sign in weights.items()}), rate)
    benefits = net_present_value(cash.yearly({kind: float(sign > 0) for kind, sign in weights.items()}), rate)
    return Appraisal(
        alternative=name,
        with_credits=with_credits,
        npv=npv,
        irr_pct=_irr_pct(flows),
        benefit_cost_ratio=benefits / costs if costs else None,
        payback_years=payback_years(flows),
        sources=sources("cash_flows", cash.records),
    )


def _variations(project: _CashFlows, rivals: list[_CashFlows], settings: Investment) -> list[Variation]:
    variations = []
    for assumption in ("investment", "cost", "revenue", "discount_rate"):
        if assumption != "discount_rate" and not project.has(assumption):
            continue
        for change_pct in (-settings.sensitivity_pct, settings.sensitivity_pct):
            scale = {assumption: 1 + change_pct / 100}
            flows = project.yearly({kind: sign * scale.get(kind, 1) for kind, sign in _SIGNS.items()})
            rate = settings.discount_rate_pct / 100 * scale.get("discount_rate", 1)
            npv, npv_to_beat = net_present_value(flows, rate), _npv_to_beat(rivals, rate)
            variations.append(
                Variation(
                    assumption=assumption,
                    change_pct=change_pct,
                    npv=npv,
                    irr_pct=_irr_pct(flows),
                    npv_to_beat=npv_to_beat,
                    unattractive=_is_below(npv, npv_to_beat),
                )
            )
    return variations
