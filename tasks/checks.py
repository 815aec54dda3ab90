"""Checks every record: each source by its suite, then the whole load by SQL."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import replace

from duckdb import DuckDBPyConnection

from ..expectations.acceptance import accepted
from ..expectations.queries import PROBLEMS, Query, queries
from ..expectations.records import Batches, check_records
from ..expectations.suites import suite
from ..schema.columns import Table
from ..schema.findings import Finding, remainder
from ..schema.settings import Settings
from ..schema.tables import TABLES
from ..sql import checking
from .maps_problems import POINTS_WITHOUT_MAPS


def check_source(table: Table, batches: Batches, settings: Settings) -> list[Finding]:
    """What Great Expectations finds in one file or sheet. It depends only on the records and on `suite_digest`."""
    return check_records(table, batches, settings.checks.expectations)


def suite_digest(table: Table, settings: Settings) -> str:
    return hashlib.sha256(repr(suite(table, settings.checks.expectations)).encode()).hexdigest()


def check_project(connection: DuckDBPyConnection, settings: Settings, tables: Iterable[str] = TABLES) -> list[Finding]:
    """Keys, references and plausibility, over views named as the tables."""
    with checking.prepared(connection, settings):
        findings = [
            finding
            for name in tables
            if checking.has_rows(connection, name)
            for query in queries(TABLES[name], settings)
            for finding in _findings(connection, TABLES[name], query)
        ]
    if settings.maps is None and checking.has_rows(connection, "accuracy_points"):
        findings.append(POINTS_WITHOUT_MAPS.finding(table="accuracy_points"))
    return findings


def with_acceptances(findings: Iterable[Finding], settings: Settings) -> list[Finding]:
    """Located findings, with the holder's reason on those that project.toml accepts."""
    return accepted(findings, settings.checks.accept)


def _findings(connection: DuckDBPyConnection, table: Table, query: Query) -> Iterator[Finding]:
    for found in checking.offenders(connection, query.name, query.gaps):
        listed = [
            PROBLEMS[found.problem].finding(record, table.name, query.column, **query.values)
            for record in found.listed.iter_rows(named=True)
        ]
        yield from listed
        for (source_id, campaign), count in found.unlisted.items():
            yield remainder(replace(listed[-1], source_id=source_id, campaign=campaign), count)
