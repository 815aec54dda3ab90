"""Days that a final version has credited belong to its period for good (ruling V3)."""

from ..schema.findings import Check, Finding
from ..schema.settings import Settings
from ..schema.text import Text
from ..sql.versions import final_spans
from ..sql.warehouse import Connection

_CREDITED_TWICE = Check(
    "final_period_moved",
    "error",
    Text(
        'Period "{period}" has days that final version {version} of "{final}" has credited, from {start} to {end}.',
        "El periodo «{period}» tiene días que ya acreditó la versión final {version} de «{final}», del {start} al "
        "{end}.",
    ),
    Text(
        'Give those days back to a period called "{final}". A final period can be corrected, but not renamed or '
        "merged.",
        "Devuelva esos días a un periodo llamado «{final}». Un periodo final se puede corregir, pero no renombrar ni "
        "unir a otro.",
    ),
)
_DROPPED = Check(
    "final_period_moved",
    "error",
    Text(
        'Period "{final}" has a final version, and later periods carry its deficit, but it is no longer listed.',
        "El periodo «{final}» tiene una versión final, y los siguientes heredan su déficit, pero ya no figura.",
    ),
    Text("List it again, from {start} to {end}.", "Vuelva a incluirlo, del {start} al {end}."),
)


def final_period_findings(connection: Connection, settings: Settings) -> list[Finding]:
    found: list[Finding] = []
    for final, version, start, end in final_spans(connection):
        values = {"final": final, "version": version, "start": start, "end": end}
        others = [each for each in settings.periods if each.id != final]
        if overlapping := [each for each in others if each.start <= end and start <= each.end]:
            found.append(_CREDITED_TWICE.in_settings("periods", period=overlapping[0].id, **values))
        elif len(others) == len(settings.periods) and any(each.start > end for each in others):
            found.append(_DROPPED.in_settings("periods", **values))
    return found
