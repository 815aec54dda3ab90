"""Planted lots, their survival and what damaged them (BCR0001 16.2 and 16.3)."""

import datetime as dt

from ...schema.findings import Check, Finding, errors
from ...schema.period_data import PeriodData
from ...schema.plan_results import Disturbance, Planting
from ...schema.text import Text
from .records import Record, entry, grouped_by, sources, until_period_end

FIRST_COUNT_DUE = dt.timedelta(days=90)
FIRST_COUNT_LEEWAY = dt.timedelta(days=30)

LOT_DIFFERS = Check(
    "lot_differs",
    "error",
    Text(
        'Lot "{lot}" has {value} here, but {first} in its first row.',
        'El lote "{lot}" tiene {value} aquí, pero {first} en su primera fila.',
    ),
    Text(
        "Give the whole lot's area and its stratum in every row, or name the two parts as separate lots.",
        "Indique el área de todo el lote y su estrato en cada fila, o nombre las dos partes como lotes distintos.",
    ),
)
NOT_PLANTED = Check(
    "count_without_planting",
    "error",
    Text(
        '`plantings` has no "{species}" in lot "{lot}" on or before {date}.',
        '`siembras` no tiene "{species}" en el lote "{lot}" hasta el {date}.',
    ),
    Text(
        "Add the planting, or correct this row's lot, species or date.",
        "Agregue la siembra, o corrija el lote, la especie o la fecha de esta fila.",
    ),
)
LARGER_THAN_LOT = Check(
    "larger_than_lot",
    "error",
    Text(
        '{value} ha is more than the {lot_ha} ha of lot "{lot}".',
        '{value} ha es más que las {lot_ha} ha del lote "{lot}".',
    ),
    Text("Correct the area; it is in hectares.", "Corrija el área; va en hectáreas."),
)
MORE_ALIVE = Check(
    "more_alive_than_planted",
    "warning",
    Text(
        'Survival of "{species}" in lot "{lot}" comes to {survival_pct}%.',
        'La supervivencia de "{species}" en el lote "{lot}" resulta de {survival_pct} %.',
    ),
    Text(
        "Record any replanting, leave natural regeneration out of the count, and check the area counted.",
        "Registre las resiembras, excluya del conteo la regeneración natural y revise el área contada.",
    ),
)
FIRE_MISSING = Check(
    "fire_missing_from_fires",
    "error",
    Text(
        'A fire on {date} in stratum "{stratum}" is here but not in `fires`, so its emissions would be missed.',
        'Un incendio del {date} en el estrato "{stratum}" consta aquí pero no en `incendios`, y sus emisiones no se '
        "contarían.",
    ),
    Text(
        "Add it to `fires`, with the same date and stratum.", "Agréguelo a `incendios`, con la misma fecha y estrato."
    ),
)


def counts_missed(planted_on: dt.date, counted_on: list[dt.date], until: dt.date) -> list[dt.date]:
    """The days by which a survival count was due and was not made (BCR0001 Table 11, ruling P8)."""
    first_due = planted_on + FIRST_COUNT_DUE
    first_made = any(abs(day - first_due) <= FIRST_COUNT_LEEWAY for day in counted_on)
    first = [] if first_made or until < first_due + FIRST_COUNT_LEEWAY else [first_due]
    years_counted = {day.year for day in counted_on}
    year_ends = (dt.date(year, 12, 31) for year in range(first_due.year + 1, until.year + 1))
    return first + [day for day in year_ends if day <= until and day.year not in years_counted]


def plantings(data: PeriodData) -> tuple[list[Planting], list[Finding]]:
    planted, counts = (until_period_end(data, table).sort("date").to_dicts() for table in ("plantings", "survival"))
    planted_by_stand, counts_by_stand = grouped_by(planted, _stand), grouped_by(counts, _stand)
    findings = _lot_errors(planted) + _count_errors(counts, planted_by_stand)
    if errors(findings):
        return [], findings
    results = []
    for stand, rows in sorted(planted_by_stand.items()):
        stand_counts = counts_by_stand.get(stand, [])
        result = _survival(rows, stand_counts, data.period.end)
        results.append(result)
        if result.survival_pct is not None and (survival_pct := round(result.survival_pct, 1)) > 100:
            findings.append(MORE_ALIVE.on_record(stand_counts[-1], "survival", "alive", survival_pct=survival_pct))
    return results, findings


def disturbances(data: PeriodData) -> tuple[list[Disturbance], list[Finding]]:
    events = until_period_end(data, "disturbances").to_dicts()
    fires = data.tables["fires"].to_dicts()
    burnt = {(fire["date"], fire["stratum"]) for fire in fires if fire["scenario"] != "baseline"}
    findings = [
        FIRE_MISSING.on_record(event, "disturbances", "date")
        for event in events
        if event["kind"] == "fire"
        and event["date"] >= data.settings.project.start_date
        and (event["date"], event["stratum"]) not in burnt
    ]
    needs = ("species", "latitude", "longitude", "corrective_action")
    in_period = [event for event in events if event["date"] >= data.period.start]
    return [entry(Disturbance, "disturbances", event, needs) for event in in_period], findings


def _stand(record: Record) -> tuple[str, str]:
    return record["lot"], record["species"]


def _lot_errors(planted: list[Record]) -> list[Finding]:
    findings = []
    for rows in grouped_by(planted, lambda row: row["lot"]).values():
        for row in rows:
            findings += [
                LOT_DIFFERS.on_record(row, "plantings", column, value=row[column], first=rows[0][column])
                for column in ("area_ha", "stratum")
                if row[column] != rows[0][column]
            ]
            findings += _beyond_lot(row, "plantings", "prepared_ha", row["area_ha"])
    return findings


def _count_errors(counts: list[Record], planted: dict[tuple[str, str], list[Record]]) -> list[Finding]:
    findings = []
    for count in counts:
        rows = planted.get(_stand(count))
        if rows is None or count["date"] < rows[0]["date"]:
            findings.append(NOT_PLANTED.on_record(count, "survival", "lot"))
        else:
            findings += _beyond_lot(count, "survival", "counted_ha", rows[0]["area_ha"])
    return findings


def _beyond_lot(record: Record, table: str, column: str, lot_ha: float) -> list[Finding]:
    if (record[column] or 0) <= lot_ha:
        return []
    return [LARGER_THAN_LOT.on_record(record, table, column, value=record[column], lot_ha=lot_ha)]


def _survival(planted: list[Record], counts: list[Record], until: dt.date) -> Planting:
    first, latest = planted[0], counts[-1] if counts else None
    standing = [row for row in planted if latest is None or row["date"] <= latest["date"]]
    planted_per_ha = sum(row["planted"] for row in standing) / first["area_ha"]
    alive_per_ha = latest["alive"] / (latest["counted_ha"] or first["area_ha"]) if latest else None
    return entry(
        Planting,
        "plantings",
        first,
        ("prepared_ha", "latitude", "longitude"),
        planted_on=first["date"],
        planted_per_ha=planted_per_ha,
        counted_on=latest["date"] if latest else None,
        alive_per_ha=alive_per_ha,
        survival_pct=None if alive_per_ha is None else 100 * alive_per_ha / planted_per_ha,
        counts_missed=counts_missed(first["date"], [count["date"] for count in counts], until),
        sources=sources("plantings", standing) + sources("survival", counts),
    )
