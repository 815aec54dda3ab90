"""Alternative land uses, and the barriers that prevent them (additionality steps 1 and 2 or 3)."""

from ...schema.findings import Check, Finding
from ...schema.period_data import PeriodData
from ...schema.plan_results import Alternative, Barrier
from ...schema.text import Text
from .records import entry, grouped_by, sources

WIDESPREAD_PCT = 30

SECOND_PROJECT = Check(
    "second_project_alternative",
    "error",
    Text(
        '"{alternative}" is a second alternative of kind `project`.',
        '"{alternative}" es una segunda alternativa de tipo `proyecto`.',
    ),
    Text(
        "Keep that kind for the project's own activity without credits; make the rest `other`.",
        "Reserve ese tipo para la actividad del propio proyecto sin créditos; marque las demás como `otra`.",
    ),
)


def alternatives(data: PeriodData) -> tuple[list[Alternative], list[Finding]]:
    records = data.tables["alternatives"].to_dicts()
    barriers = grouped_by(data.tables["barriers"].to_dicts(), lambda barrier: barrier["alternative"])
    results = []
    for record in records:
        faced = barriers.get(record["alternative"], [])
        results.append(
            Alternative(
                alternative=record["alternative"],
                kind=record["kind"],
                lawful=record["lawful"],
                retained=record["lawful"] or (record["unenforced_pct"] or 0) >= WIDESPREAD_PCT,
                evidence=record["evidence"],
                barriers=[entry(Barrier, "barriers", barrier, ("evidence",)) for barrier in faced],
                sources=sources("alternatives", [record]) + sources("barriers", faced),
            )
        )
    projects = [record for record in records if record["kind"] == "project"]
    return results, [SECOND_PROJECT.on_record(record, "alternatives", "kind") for record in projects[1:]]
