"""The warehouse's mirror of the reports folder."""

import datetime as dt
from dataclasses import dataclass

from .warehouse import Connection, transaction


@dataclass(frozen=True)
class Mirrored:
    manifest: str
    present: bool


def mirrored_versions(connection: Connection) -> dict[tuple[str, int], Mirrored]:
    """By period and version number."""
    rows = connection.execute("SELECT period_id, version, manifest, present FROM store.versions").fetchall()
    return {(period_id, version): Mirrored(manifest, present) for period_id, version, manifest, present in rows}


def mirrored_files(connection: Connection, period_id: str, version: int) -> tuple[str, str] | None:
    """The text of manifest.json and results.json, even if the version's folder is gone."""
    query = "SELECT manifest, results FROM store.versions WHERE period_id = ? AND version = ?"
    return next(iter(connection.execute(query, [period_id, version]).fetchall()), None)


def final_spans(connection: Connection) -> list[tuple[str, int, dt.date, dt.date]]:
    """The period, number, first day and last day of each period's last final version, even if its folder is gone."""
    return connection.execute("""
        SELECT period_id, version, CAST(results ->> 'start' AS DATE), CAST(results ->> 'end' AS DATE)
        FROM store.versions WHERE (manifest ->> 'status') = 'final'
        QUALIFY version = max(version) OVER (PARTITION BY period_id) ORDER BY 3
    """).fetchall()


def mirror_version(connection: Connection, period_id: str, version: int, manifest: str, results: str) -> None:
    with transaction(connection):
        connection.execute("DELETE FROM store.versions WHERE period_id = ? AND version = ?", [period_id, version])
        connection.execute(
            "INSERT INTO store.versions VALUES (?, ?, ?, ?, true)", [period_id, version, manifest, results]
        )


def mark_absent(connection: Connection, period_id: str, version: int) -> None:
    where = "WHERE period_id = ? AND version = ?"
    with transaction(connection):
        connection.execute(f"UPDATE store.versions SET present = false {where}", [period_id, version])
        connection.execute(f"DELETE FROM store.current_versions {where}", [period_id, version])


def current_versions(connection: Connection) -> dict[str, int]:
    return dict(connection.execute("SELECT period_id, version FROM store.current_versions").fetchall())


def make_current(connection: Connection, period_id: str, version: int) -> None:
    if current_versions(connection).get(period_id) == version:
        return
    with transaction(connection):
        connection.execute("DELETE FROM store.current_versions WHERE period_id = ?", [period_id])
        connection.execute("INSERT INTO store.current_versions VALUES (?, ?)", [period_id, version])
