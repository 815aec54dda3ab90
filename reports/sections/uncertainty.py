"""Each estimate's uncertainty, and what it costs."""

from ...schema.text import Text
from ...schema.trace import Trace, operands
from ..document import Cell, Grid, Number, Rich, Section, Span
from ..formats import capitalised
from ..trace_guide import TraceGuide, scope_words
from .first_page import TOTAL

_UNCERTAINTY = Text("Uncertainty (%)", "Incertidumbre (%)")
_SEE = Text(
    "Uncertainty is the half-width of the confidence interval, as a share of the estimate. The rule is in ",
    "La incertidumbre es el semiancho del intervalo de confianza, como proporción de la estimación. La regla está en ",
)
_COUNTED_STOCK, _COUNTED_CHANGE, _DISCOUNT = "factors.counted_tc_ha", "change.counted_tco2e", "change.discount_tco2e"
# Each column of the table of changes, with the quantities that may fill it.
_CHANGE_COLUMNS = {
    Text("Change (t CO₂e)", "Cambio (t CO₂e)"): ("change.independent_tco2e", "change.remeasured_tco2e"),
    Text("Half-width (t CO₂e)", "Semiancho (t CO₂e)"): (
        "change.combined_half_width_tco2e",
        "change.remeasured_half_width_tco2e",
    ),
    _UNCERTAINTY: ("change.uncertainty_pct",),
    Text("Discount (t CO₂e)", "Descuento (t CO₂e)"): (_DISCOUNT,),
    Text("Counted (t CO₂e)", "Contabilizado (t CO₂e)"): (_COUNTED_CHANGE,),
}


def discounts_section(guide: TraceGuide) -> Section:
    tables = [
        table(guide) for name, table in ((_COUNTED_STOCK, _stocks), (_DISCOUNT, _changes)) if name in guide.worked
    ]
    return Section(Text("Intervals and discounts", "Intervalos y descuentos"), tables)


def _rule(guide: TraceGuide, name: str) -> Rich:
    return Rich([Span(_SEE), guide.equation_link(name), Span(".")])


def _read_by(trace: Trace, index: int, *names: str) -> float | None:
    read = (trace.steps[operand] for operand in operands(trace.steps[index].formula))
    return next((step.value for step in read if step.quantity in names), None)


def _stocks(guide: TraceGuide) -> Grid:
    trace = guide.trace
    rows: list[list[Cell]] = []
    for index in guide.worked[_COUNTED_STOCK]:
        counted = trace.steps[index].value
        mean = _read_by(trace, index, "stocks.mean_tc_ha", "samples.mean_tc_ha", "factors.published_tc_ha")
        uncertainty = _read_by(trace, index, "factors.uncertainty_pct", "factors.published_uncertainty_pct")
        rows.append(
            [
                scope_words(trace.steps[index]),
                None if mean is None else Number(mean, 3),
                None if uncertainty is None else Number(uncertainty, 2),
                None if mean is None else Number(mean - counted, 3),
                Number(counted, 3),
            ]
        )
    return Grid(
        Text(
            "Conservation: the stocks behind the emission factors",
            "Conservación: existencias de los factores de emisión",
        ),
        [
            Text("Stratum and pool", "Estrato y depósito"),
            Text("Estimate (t C/ha)", "Estimación (t C/ha)"),
            _UNCERTAINTY,
            Text("Discount (t C/ha)", "Descuento (t C/ha)"),
            Text("Counted (t C/ha)", "Contabilizado (t C/ha)"),
        ],
        rows,
        _rule(guide, _COUNTED_STOCK),
    )


def _changes(guide: TraceGuide) -> Grid:
    steps = guide.trace.steps
    counted = [steps[index] for index in guide.worked[_COUNTED_CHANGE]]
    columns: list[list[float]] = []
    for names in _CHANGE_COLUMNS.values():
        by_pool = {
            steps[index].scope["pool"]: steps[index].value for name in names for index in guide.worked.get(name, ())
        }
        columns.append([by_pool[step.scope["pool"]] for step in counted])
    change, _, _, discount, after = (Number(sum(column)) for column in columns)
    return Grid(
        Text("Restoration: the change in each pool", "Restauración: el cambio en cada depósito"),
        [Text("Pool", "Depósito"), *_CHANGE_COLUMNS],
        [
            [capitalised(scope_words(step)), *map(Number, values, (1, 1, 2, 1, 1))]
            for step, *values in zip(counted, *columns, strict=True)
        ],
        _rule(guide, _DISCOUNT),
        total=[TOTAL, change, None, None, discount, after] if len(counted) > 1 else None,
    )
