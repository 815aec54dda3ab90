"""One monitoring period, from plot values to credits."""

from dataclasses import dataclass

from ..schema.conditions import Condition
from ..schema.findings import Finding
from ..schema.period_data import CarriedIn, OnRecord, PeriodData
from ..schema.plan_results import PlanResults
from ..schema.results import Figures
from ..schema.trace import Trace
from .allometry import tree_equations
from .compliance.assessment import assess_compliance
from .conditions import computed_conditions
from .conservation.net import conserve, other_readings
from .credits import issue
from .fit import imprecise_estimates, misfits
from .ledger import Term
from .plan.assessment import assess_plan
from .plot_values import roots_formula
from .restoration.net import restore
from .rulings import in_order
from .rulings_plan import cited_by
from .stocks import stocks
from .working import Working

_NET = Term("net_tco2e", "credits", "N", "t CO2e", "Net of the period", "Neto del periodo")


@dataclass(frozen=True)
class Calculation:
    figures: Figures
    trace: Trace
    findings: list[Finding]
    conditions: list[Condition]
    rulings: list[str]
    plan: PlanResults | None


def calculate_period(data: PeriodData, previous: CarriedIn | None, on_record: OnRecord | None) -> Calculation:
    """Raises `Refusal`, with all that is wrong, rather than give a doubtful figure."""
    work = Working(data)
    work.findings += misfits(work)
    work.stop_if_refused()
    measured = stocks(work)
    conserved, restored = conserve(work), restore(work)
    plan, on_plan = assess_plan(data)
    work.findings += on_plan
    work.stop_if_refused()

    net = work.summed(_NET, [activity.net for activity in (conserved, restored) if activity])
    credits = issue(work, net, previous, on_record)
    figures = Figures(
        conservation=conserved.results if conserved else None,
        restoration=restored.results if restored else None,
        net_tco2e=net.value,
        vintages=credits.vintages,
        deficit_in_tco2e=credits.deficit_in_tco2e,
        deficit_tco2e=credits.deficit_tco2e,
        stocks=measured,
        other_readings=other_readings(work, conserved, net) if conserved else [],
        restatement=credits.restatement,
    )
    conditions = assess_compliance(data, figures, plan, computed_conditions(work))
    trace = _with_plot_methods(work, {stock.pool for stock in measured})
    rulings = [
        *(
            ruling
            for step in trace.steps
            if trace.quantities[step.quantity].topic != "readings"
            for ruling in step.rulings
        ),
        *(["M9"] if any(equation.name == "hughes1999_palm" for equation in trace.equations) else []),
        *(["M6"] if work.counts("deadwood") and data.tables["deadwood"]["tally"].count() else []),
        *cited_by(plan, conditions),
    ]
    findings = list(dict.fromkeys([*work.findings, *imprecise_estimates(work)]))
    return Calculation(figures, trace, findings, conditions, in_order(rulings), plan)


def _with_plot_methods(work: Working, measured_pools: set[str]) -> Trace:
    """The trace, and how records became the plot values that it starts from."""
    allometry, methods = work.settings.allometry, {}
    if measured_pools & {"trees", "roots"}:
        methods["equations"] = tree_equations(allometry)
    if "roots" in measured_pools:
        methods["roots"] = roots_formula(work.settings)
        methods["roots_reference"] = work.rules.roots_reference if allometry.root_shoot_ratio is None else ""
    if "litter" in measured_pools:
        methods["litter_carbon_fraction"] = work.rules.restoration.litter_carbon_fraction
    return work.ledger.trace().model_copy(update=methods)
