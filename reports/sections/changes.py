"""What changed since the version that this one replaces. `landmrv diff` prints the same blocks."""

from collections.abc import Sequence

from ...schema.changes import Changes, Move, Part, PartMove, RecordChange, TableChanges, ValueChange
from ...schema.columns import Table
from ...schema.record_names import shown_value
from ...schema.tables import TABLES
from ...schema.text import Text
from ...schema.vocabulary import POOLS
from ..document import Cell, Grid, Number, Paragraph, Section, Subject
from ..formats import capitalised, figure
from ..trace_guide import joined_words
from .first_page import TOTAL
from .sources import file_words

ANCHOR = "changes"

_PARTS: dict[Part, Text] = {
    "baseline": Text("baseline", "línea base"),
    "project": Text("project emissions", "emisiones del proyecto"),
    "leakage": Text("leakage", "fugas"),
    "removals": Text("removals", "remociones"),
    "discount": Text("uncertainty discount", "descuento por incertidumbre"),
    "fires": Text("fires", "incendios"),
    "water": Text("water regime", "régimen hídrico"),
    "wetland_loss": Text("wetland loss", "pérdida de humedal"),
    "other": Text("other", "otros"),
}
_ACTIVITIES = {"conservation": Text("Conservation", "Conservación"), "restoration": Text("Restoration", "Restauración")}
_KINDS = {
    "added": Text("added", "agregado"),
    "removed": Text("removed", "retirado"),
    "changed": Text("changed", "modificado"),
}
_VERSION = Text("Version {version}", "Versión {version}")
_MOVED = Text("Change", "Cambio")
_BLANK = Text("(blank)", "(vacío)")
_EARLIER = {
    "final": Text("final version {version}", "a la versión final {version}"),
    "draft": Text("draft version {version}", "al borrador {version}"),
}
_OPENING = Text(
    "Against {earlier}, the net goes from {before} to {after} t CO₂e.",
    "Frente {earlier}, el neto pasa de {before} a {after} t CO₂e.",
)
_SAME_NET = Text(
    "Against {earlier}, the net stays at {after} t CO₂e.", "Frente {earlier}, el neto se mantiene en {after} t CO₂e."
)
_BECAUSE = Text("{opening} What differs: {reasons}.", "{opening} Lo que difiere: {reasons}.")
_EXCESS = Text(
    "The corrected records give {recalculated} credits. The {on_record} on record stand, and the excess of {excess} "
    "t CO₂e joins the next period's deficit (ruling V3).",
    "Los registros corregidos dan {recalculated} créditos. Los {on_record} registrados se mantienen, y el exceso de "
    "{excess} t CO₂e se suma al déficit del periodo siguiente (criterio V3).",
)
_NOT_COMPARED = Text(
    "Records and settings could not be compared, because a version's inputs can no longer be read.",
    "No se pudieron comparar los registros ni los ajustes, porque ya no se pueden leer los datos de una versión.",
)
_COUNTS = Text(
    "{table}: {changed} changed, {removed} removed, {added} added",
    "{table}: modificados, {changed}; retirados, {removed}; agregados, {added}",
)
_CUT = Text("Only {shown} of {count} records are listed.", "Solo se muestran {shown} de {count} registros.")
_ROW = Text("{file}, row {row}", "{file}, fila {row}")


def changes_section(subject: Subject) -> Section:
    """Left out when a draft merely becomes final."""
    changes, restated = subject.results.changes, subject.results.restatement
    if changes is None or not (changes.from_status == "final" or changes.parts or changes.tables or changes.settings):
        return Section(Text("Changes", "Cambios"))
    blocks = change_blocks(changes)
    if restated:
        counts = (restated.recalculated_credits, restated.credits_on_record, restated.excess_tco2e)
        values = dict(zip(("recalculated", "on_record", "excess"), (figure(each, 0) for each in counts), strict=True))
        blocks.insert(1, Paragraph(_EXCESS.format(**values), "warning"))
    title = Text("What changed since version {version}", "Qué cambió desde la versión {version}")
    return Section(title.format(version=changes.from_version), blocks, anchor=ANCHOR)


def change_blocks(changes: Changes) -> list[Paragraph | Grid]:
    versions = [_VERSION.format(version=number) for number in (changes.from_version, changes.to_version)]
    blocks: list[Paragraph | Grid] = [Paragraph(_opening(changes)), _figures(changes, versions)]
    if changes.parts:
        blocks.append(_parts(changes, versions))
    if not changes.inputs_compared:
        blocks.append(Paragraph(_NOT_COMPARED, "warning"))
    if changes.settings:
        rows = [[each.name, each.old or _BLANK, each.new or _BLANK] for each in changes.settings]
        caption = Text("Settings that changed", "Ajustes que cambiaron")
        blocks.append(Grid(caption, [Text("Setting", "Ajuste"), *versions], rows))
    return [*blocks, *map(_records, changes.tables)]


def _opening(changes: Changes) -> Text:
    net, earlier = changes.net_tco2e, _EARLIER[changes.from_status].format(version=changes.from_version)
    before, after = figure(net.before, _decimals(net)), figure(net.after, _decimals(net))
    opening = (_SAME_NET if before == after else _OPENING).format(earlier=earlier, before=before, after=after)
    return _BECAUSE.format(opening=opening, reasons=joined_words(changes.reasons, "; ")) if changes.reasons else opening


def _decimals(*moves: Move) -> int:
    """A small move must not read as none."""
    return 3 if any(1e-4 < abs(move.moved) < 0.5 for move in moves) else 1


def _cells(move: Move, decimals: int) -> list[Cell]:
    return [Number(value, decimals) for value in (move.before, move.after, move.moved)]


def _figures(changes: Changes, versions: Sequence[Text]) -> Grid:
    tonnes = {
        Text("Net (t CO₂e)", "Neto (t CO₂e)"): changes.net_tco2e,
        Text("Deficit carried in (t CO₂e)", "Déficit recibido (t CO₂e)"): changes.deficit_in_tco2e,
        Text("Deficit carried on (t CO₂e)", "Déficit que pasa al siguiente (t CO₂e)"): changes.deficit_tco2e,
    }
    rows = [[label, *_cells(move, _decimals(move))] for label, move in tonnes.items() if move.before or move.after]
    for each in changes.vintages:
        label = Text("Credits of {year}", "Créditos de {year}").format(year=each.year)
        rows.append([label, *_cells(Move.between(each.credits_before, each.credits_after), 0)])
    caption = Text("The two versions' results", "Resultados de las dos versiones")
    return Grid(caption, [Text("Figure", "Cifra"), *versions, _MOVED], rows)


def _parts(changes: Changes, versions: Sequence[Text]) -> Grid:
    decimals = _decimals(changes.net_tco2e, changes.parts[0].tco2e)
    return Grid(
        Text("The parts of the net that moved (t CO₂e)", "Partes del neto que cambiaron (t CO₂e)"),
        [Text("Part", "Parte"), Text("Stratum", "Estrato"), Text("Pool", "Depósito"), *versions, _MOVED],
        [[_part(each), each.stratum, _pool(each.pool), *_cells(each.tco2e, decimals)] for each in changes.parts],
        Text(
            "Each is signed as it counts in the net, so emissions and discounts are negative.",
            "Cada una lleva el signo con que cuenta en el neto: las emisiones y los descuentos son negativos.",
        ),
        total=[TOTAL, None, None, None, None, Number(changes.net_tco2e.moved, decimals)],
    )


def _part(move: PartMove) -> Text:
    return joined_words([*([_ACTIVITIES[move.activity]] if move.activity else []), _PARTS[move.part]], ": ")


def _pool(pool: str | None) -> Text | None:
    labels = {str(name): label for name, label in POOLS.items()}
    return joined_words([labels.get(each, Text.verbatim(each)) for each in pool.split("+")], " + ") if pool else None


def _records(changes: TableChanges) -> Grid:
    table, count = TABLES[changes.table], changes.added + changes.removed + changes.changed
    counts = {kind: figure(getattr(changes, kind), 0) for kind in _KINDS}
    return Grid(
        _COUNTS.format(table=capitalised(table.label), **counts),
        [Text("Record", "Registro"), _MOVED, Text("Values", "Valores"), Text("File and row", "Archivo y fila")],
        [
            [
                each.record,
                _KINDS[each.kind],
                joined_words([_value(table, each, v) for v in each.values], "; "),
                _place(each),
            ]
            for each in changes.records
        ],
        _CUT.format(shown=figure(len(changes.records), 0), count=figure(count, 0))
        if count > len(changes.records)
        else None,
    )


def _value(table: Table, record: RecordChange, change: ValueChange) -> Text:
    column = table[change.name]
    shown = {"added": [change.new], "removed": [change.old], "changed": [change.old, change.new]}[record.kind]
    values = joined_words([_BLANK if each is None else shown_value(column, each) for each in shown], " → ")
    unit = f" {column.unit}" if column.unit else ""
    return Text.verbatim("{label}: {values}{unit}").format(label=column.label, values=values, unit=unit)


def _place(record: RecordChange) -> Text:
    places = dict.fromkeys(place for place in (record.before, record.after) if place)
    return joined_words([_ROW.format(file=file_words(each), row=each.row) for each in places], " → ")
