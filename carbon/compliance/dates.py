"""The checklist's dates: the project's start, areas added after validation, and how long records are kept."""

import calendar
import datetime as dt

from ...schema.text import Text
from ..plan.records import Record
from .item import Facts
from .verdict import Verdict, naming, sentences

START_BEFORE_VALIDATION_YEARS = 5
ADDING_AFTER_REGISTRATION_YEARS = 2
RETENTION_YEARS = 2

_SET = Text("Set `{key}` in project.toml.", "Defina `{key}` en project.toml.")
_START = Text(
    "The project started on {start}. Validation began on {validation}, which allows a start from {earliest}.",
    "El proyecto inició el {start}. La validación empezó el {validation}, lo que admite un inicio desde el {earliest}.",
)
_SHARED_RULE = Text(
    "The other methodologies' rule is applied (ruling P4).",
    "Se aplica la regla de las otras metodologías (criterio P4).",
)
_ADDED = Text("Added after validation (ruling P4): {names}.", "Adicionados tras la validación (criterio P4): {names}.")
_UNDATED = Text("These need a `start_date`: {names}.", "Estos necesitan `fecha de inicio`: {names}.")
_TOO_EARLY = Text("These do not start after the project: {names}.", "Estos no inician después del proyecto: {names}.")
_BEFORE_VALIDATED = Text(
    "These do not start after every validated stratum: {names}.",
    "Estos no inician después de todos los estratos validados: {names}.",
)
_TOO_LATE = Text(
    "These were added more than two years after registration: {names}.",
    "Estos se adicionaron más de dos años después del registro: {names}.",
)
_KEEP = Text("Records must be kept until {due}.", "Los registros deben conservarse hasta el {due}.")
_KEEP_AT_LEAST = Text(
    "Records must be kept until two years after the project ends, so at least until {due}.",
    "Los registros deben conservarse hasta dos años después del fin del proyecto; al menos hasta el {due}.",
)
_KEPT = Text("The holder keeps them until {until}.", "El titular los conserva hasta el {until}.")


def years_after(day: dt.date, years: int) -> dt.date:
    """The same day of another year; 29 February falls back to the 28th."""
    year = min(max(day.year + years, dt.MINYEAR), dt.MAXYEAR)
    return day.replace(year=year, day=min(day.day, calendar.monthrange(year, day.month)[1]))


def start_date(facts: Facts) -> Verdict:
    project = facts.data.settings.project
    if project.validation_date is None:
        return Verdict("open", _SET.format(key="project.validation_date"))
    earliest = years_after(project.validation_date, -START_BEFORE_VALIDATION_YEARS)
    found = _START.format(start=project.start_date, validation=project.validation_date, earliest=earliest)
    borrowed = _SHARED_RULE if facts.methodology == "BCR0007" else None
    return Verdict("met" if project.start_date >= earliest else "failed", sentences(found, borrowed))


def added_strata(facts: Facts) -> list[Record]:
    return [stratum for stratum in facts.strata() if stratum["added_date"] is not None]


def added_area_dates(facts: Facts) -> Verdict | None:
    project, added = facts.data.settings.project, added_strata(facts)
    if not added:
        return None
    strata = facts.data.tables["strata"].to_dicts()
    validated_starts = [row["start_date"] or project.start_date for row in strata if row["added_date"] is None]

    def starting_by(day: dt.date) -> list[str]:
        return [row["stratum"] for row in added if row["start_date"] and row["start_date"] <= day]

    too_late = unregistered = None
    if facts.methodology == "BCR0001" and project.registration_date:
        last_day = years_after(project.registration_date, ADDING_AFTER_REGISTRATION_YEARS)
        too_late = naming(_TOO_LATE, [row["stratum"] for row in added if row["added_date"] > last_day])
    elif facts.methodology == "BCR0001":
        unregistered = _SET.format(key="project.registration_date")
    listed = naming(_ADDED, [row["stratum"] for row in added])
    too_early = naming(_TOO_EARLY, starting_by(project.start_date))
    if too_early or too_late:
        return Verdict("failed", sentences(listed, too_early, too_late))
    undated = naming(_UNDATED, [row["stratum"] for row in added if row["start_date"] is None])
    if overtaken := naming(_BEFORE_VALIDATED, starting_by(max(validated_starts, default=project.start_date))):
        return Verdict("doubted", sentences(listed, overtaken, undated, unregistered))
    return Verdict("open" if undated or unregistered else "met", sentences(listed, undated, unregistered))


def retention(facts: Facts) -> Verdict:
    end, until = facts.data.settings.project.end_date, facts.data.settings.compliance.archive_until
    due = years_after(max(end or dt.date.min, facts.data.period.end), RETENTION_YEARS)
    required = (_KEEP if end else _KEEP_AT_LEAST).format(due=due)
    kept = _KEPT.format(until=until) if until else _SET.format(key="compliance.archive_until")
    if until and until < due:
        return Verdict("failed", sentences(required, kept))
    unbounded = None if end else _SET.format(key="project.end_date")
    return Verdict("met" if end and until else "open", sentences(required, kept, unbounded))
