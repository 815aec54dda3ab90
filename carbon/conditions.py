"""The requirements that the calculation itself can judge."""

from ..schema.conditions import Condition
from ..schema.text import Text
from .conservation.cover import HISTORY_FINDING
from .working import Working

_PRECISE = Text("All {count} estimates are within 10%.", "Las {count} estimaciones están dentro del 10 %.")
_IMPRECISE = Text(
    "Over 10%, and so subject to the discount: {estimates}.",
    "Superan el 10 %, y por eso tienen descuento: {estimates}.",
)
_ESTIMATE = Text("{subject} {uncertainty}%", "{subject} {uncertainty} %")
_AND_MORE = Text("and {count} more", "y {count} más")
_ESTIMATES_NAMED = 6
_FULL_HISTORY = Text(
    "Every stratum's history covers {years} years, to within half a year, with enough dates.",
    "El periodo histórico de cada estrato cubre {years} años, con medio año de margen, y tiene suficientes fechas.",
)
_FROM_TABLE = Text("Worked out from the table {table}.", "Calculado con la tabla {table}.")
_UNSETTLED = Text(
    "Counted as zero in this draft{where}. Fill in the table {table}, or give the reason in declarations.{key} "
    "(ruling R8).",
    "Cuenta como cero en este borrador{where}. Complete la tabla {table}, o dé el motivo en declarations.{key} "
    "(criterio R8).",
)


def computed_conditions(work: Working) -> list[Condition]:
    conditions = [_precision(work)] if work.precisions else []
    if work.rules.conservation and work.rows("strata", activity="conservation"):
        short = [finding.message for finding in work.findings if finding.code == HISTORY_FINDING]
        conditions.append(
            Condition(
                id="history_length",
                title=Text("Length of the land-cover history", "Duración del periodo histórico de coberturas"),
                reference=work.rules.conservation.history_reference,
                state="failed" if short else "met",
                basis="computed",
                detail=short[0] if short else _FULL_HISTORY.format(years=work.rules.conservation.history_years),
            )
        )
    if begun := [row for row in work.rows("strata", activity="restoration") if work.joined_on(row) <= work.period.end]:
        without_growth = [row["stratum"] for row in begun if not work.events("baseline_removals", row)]
        none_moved = [] if any(work.events("displacement", row) for row in begun) else [row["stratum"] for row in begun]
        conditions += [
            _settled(
                work, "baseline_removals", Text("Baseline removals", "Remociones de línea base"), "15.1", without_growth
            ),
            _settled(
                work, "displacement", Text("Displaced farming", "Desplazamiento agropecuario"), "15.3", none_moved
            ),
        ]
    return conditions


def _precision(work: Working) -> Condition:
    over = sorted((each for each in work.precisions if not each.is_met), key=lambda each: -each.uncertainty_pct)
    named = [_ESTIMATE.format(subject=each.subject, uncertainty=round(each.uncertainty_pct, 1)) for each in over]
    if len(named) > _ESTIMATES_NAMED:
        named[_ESTIMATES_NAMED:] = [_AND_MORE.format(count=len(named) - _ESTIMATES_NAMED)]
    listed = Text("; ".join(each.en for each in named), "; ".join(each.es for each in named))
    return Condition(
        id="precision",
        title=Text("Estimates within 10%", "Estimaciones dentro del 10 %"),
        reference=work.rules.precision_reference,
        state="failed" if over else "met",
        basis="computed",
        detail=_IMPRECISE.format(estimates=listed) if over else _PRECISE.format(count=len(work.precisions)),
    )


def _settled(work: Working, table: str, title: Text, section: str, strata_without_rows: list[str]) -> Condition:
    key = f"{table}_zero"
    reason = getattr(work.settings.declarations, key)
    if not strata_without_rows:
        detail = _FROM_TABLE.format(table=table)
    elif reason:
        detail = Text("Declared to be zero: {reason}", "Se declara en cero: {reason}").format(reason=reason)
    else:
        where = Text(" for {strata}", " para {strata}").format(strata=strata_without_rows[:10])
        detail = _UNSETTLED.format(where=where, table=table, key=key)
    is_open = bool(strata_without_rows) and not reason
    return Condition(
        id=table,
        title=title,
        reference=f"BCR0001 {section}",
        state="open" if is_open else "met",
        basis="declared" if strata_without_rows else "computed",
        detail=detail,
        blocks_final=is_open,
    )
