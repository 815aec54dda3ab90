"""Handing in the filled sheets: what is new in them goes into the log, and stays there."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from ..expectations.comparison import unit_ratio
from ..expectations.table_review import TableStanding
from ..reports.review_sheets import DISCREPANCIES, write_discrepancies
from ..schema.columns import Table
from ..schema.findings import MAX_LISTED, Check, Finding, Refusal
from ..schema.record_names import record_name
from ..schema.review import Discrepancy, ReviewState
from ..schema.review_log import Submission
from ..schema.text import Text
from ..sql import reviews
from .review import PeriodReview, keep, sheets_folder
from .review_sheets import Sheet, SheetFolder, filled

# fmt: off
_NOT_SAMPLED = Check(
    "review_row_not_sampled", "warning",
    Text('"{record}" is not a sampled record, so this row was not compared.',
         "«{record}» no es un registro de la muestra, así que esta fila no se comparó."),
    Text("Leave the keys as they were written. Excel may change them in a CSV file, but not in the xlsx sheets.",
         "Deje las claves como estaban. Excel puede cambiarlas en un archivo CSV, pero no en las hojas xlsx."),
)
_TWO_ANSWERS = Check(
    "review_two_answers", "error",
    Text('"{record}" has different answers in two rows.', "«{record}» tiene respuestas distintas en dos filas."),
    Text("Keep one of them. Nothing was recorded.", "Conserve solo una. No se registró nada."),
)
_COLUMN_SKIPPED = Check(
    "review_column_blank", "error",
    Text('The column "{label}" is all blank, but the records have values. No answer for this table was taken.',
         "La columna «{label}» está toda vacía, aunque los registros tienen valores. No se tomó ninguna respuesta de "
         "esta tabla."),
    Text('Fill it in from the forms. If they do not have it, add "{name}" to checks.not_on_forms in project.toml.',
         "Complétela con los formularios. Si estos no la traen, agregue «{name}» a checks.not_on_forms en "
         "project.toml."),
)
_OTHER_UNIT = Check(
    "review_other_unit", "error",
    Text('Nearly every answer for "{label}" is {ratio} times the record. No answer for this table was taken.',
         "Casi todas las respuestas de «{label}» son {ratio} veces el registro. No se tomó ninguna respuesta de esta "
         "tabla."),
    Text('The header of this sheet or of the input file names the wrong unit. Make it what the forms have, such as '
         '"girth (cm)".',
         "El encabezado de esta hoja o el del archivo de datos indica otra unidad. Ponga la de los formularios, como "
         "«CAP (cm)»."),
)
_EXPLAINS_NOTHING = Check(
    "explanation_unmatched", "warning",
    Text("This explanation fits no discrepancy: its reference, or the record's value, has changed.",
         "Esta explicación no corresponde a ninguna discrepancia: cambió su referencia o el valor del registro."),
    Text("If it still holds, copy it to the new sheet. This one is kept as {kept}.",
         "Si sigue siendo válida, cópiela a la hoja nueva. Esta se conserva como {kept}."),
)
# fmt: on


@dataclass(frozen=True)
class Submitted:
    state: ReviewState
    findings: list[Finding]
    discrepancies_sheet: str | None


def submit(folder: Path, review: PeriodReview, reviewer: str, *, made_up: bool = False) -> Submitted:
    sheets = SheetFolder(folder, sheets_folder(review.period), review.settings)
    follow_up = SheetFolder(folder, f"{sheets.name}/follow-up", review.settings)
    standings = [review.standing(table) for table in review.tables if review.log.draws_of(table.name)]
    read = {standing.table.name: sheets.read(standing.table) for standing in standings}
    explained = follow_up.read(DISCREPANCIES)
    findings = [each for same_table in read.values() for sheet in same_table for each in sheet.findings]
    answers, differences, failed = {}, [], []
    for standing in standings:
        name = standing.table.name
        given = _answers(review, standing, read[name], findings)
        new = standing.new_differences(given)
        differences += new
        if standing.fails_with(new):
            failed.append(name)
        if (unlogged := given.join(standing.answers, on=given.columns, how="anti", nulls_equal=True)).height:
            answers[name] = unlogged
    known = {each.reference: each.explanation for standing in standings for each in standing.discrepancies}
    written = {reference: words for sheet in explained for reference, words in _explanations(sheet).items()}
    explanations = {reference: words for reference, words in written.items() if known.get(reference, words) != words}
    if answers or differences or explanations:
        submission = Submission(
            reviewer=reviewer,
            made_up=made_up,
            sheets={sheet.name: sheet.sha256 for group in (*read.values(), explained) for sheet in group},
            not_on_forms=list(review.settings.checks.not_on_forms),
            answers={},
            differences=differences,
            explanations=explanations,
            failed=failed,
        )
        keep(folder, review.connection, review.period, review.log.add_submission(submission, answers))
    state = review.state()
    findings += [each for sheet in explained for each in _keep_unmatched(follow_up, sheet, known)]
    used_csv = any(sheet.name.endswith(".csv") for same_table in read.values() for sheet in same_table)
    listed = _list_discrepancies(follow_up, state.discrepancies, "csv" if used_csv else "xlsx")
    return Submitted(state, findings, listed)


def _answers(
    review: PeriodReview, standing: TableStanding, sheets: Sequence[Sheet], findings: list[Finding]
) -> pl.DataFrame:
    """The filled rows of sampled records, with their `id`. What is wrong with the others is added to `findings`."""
    table, none = standing.table, standing.answers.clear()
    if not sheets:
        return none
    rows = pl.concat(sheet.rows for sheet in sheets).filter(filled(table))
    rows = reviews.identified(review.connection, table, rows).unique(table.names, keep="first", maintain_order=True)
    strays = rows.filter(~pl.col("id").is_in(standing.sample.implode()))
    findings += _on_rows(_NOT_SAMPLED, table, strays)
    rows = rows.join(standing.records, on="id", how="semi")
    if twice := _on_rows(_TWO_ANSWERS, table, rows.filter(pl.col("id").is_duplicated())):
        raise Refusal(twice)
    # One forgotten column or wrong unit would make every record wrong, and a full review cannot be undone.
    records, present = (
        standing.records.join(rows, on="id", how="semi"),
        {name for sheet in sheets for name in sheet.columns},
    )
    skipped = [
        _COLUMN_SKIPPED.finding(
            {"label": table[name].label, "name": f"{table.name}.{name}"}, file=rows["file"][0], column=name
        )
        for name in standing.columns
        if not rows[name].count() and records[name].count() > (name in present)
    ]
    in_other_units = [
        _OTHER_UNIT.finding({"label": table[name].label, "ratio": ratio}, file=rows["file"][0], column=name)
        for name in standing.columns
        if table[name].unit and (ratio := unit_ratio(records, rows, name))
    ]
    findings += [*skipped, *in_other_units]
    return none if skipped or in_other_units else rows.select(none.columns).sort("id")


def _on_rows(check: Check, table: Table, rows: pl.DataFrame) -> list[Finding]:
    named = rows.head(MAX_LISTED).select("file", "source_row", record_name(table).alias("record"))
    return [check.finding({"record": record}, file=file, row=row) for file, row, record in named.iter_rows()]


def _explanations(sheet: Sheet) -> dict[str, str]:
    return dict(sheet.rows.select("reference", "explanation").drop_nulls().iter_rows())


def _keep_unmatched(follow_up: SheetFolder, sheet: Sheet, known: Mapping[str, str | None]) -> list[Finding]:
    """The sheet is about to be written anew, so one with words that the log did not take is set aside first."""
    unmatched = sheet.rows.filter(
        pl.col("explanation").is_not_null(), ~pl.col("reference").fill_null("").is_in(list(known))
    )
    if unmatched.is_empty():
        return []
    path = follow_up.project / sheet.name
    kept = path.replace(follow_up.unused("earlier-discrepancies", path.suffix[1:]))
    finding = _EXPLAINS_NOTHING.finding({"kept": kept.name}, file=sheet.name)
    return [replace(finding, row=row) for row in unmatched["source_row"]]


def _list_discrepancies(follow_up: SheetFolder, discrepancies: Sequence[Discrepancy], form: str) -> str | None:
    existing, language = follow_up.paths(DISCREPANCIES), follow_up.settings.project.language
    if not discrepancies and not existing:
        return None
    target = existing[0] if existing else follow_up.unused(DISCREPANCIES.name, form)
    return follow_up.put(target, lambda path: write_discrepancies(path, discrepancies, language))
