"""Runs the queries in checks/ over the views of the current load.

Each query returns the offending rows with `problem`, `source_id`, `source_row` and the values that its message shows.
"""

from collections.abc import Generator, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.resources import files

import numpy as np
import polars as pl
from duckdb import DuckDBPyConnection

from ..schema.findings import MAX_LISTED
from ..schema.settings import Settings


@dataclass(frozen=True)
class Offenders:
    problem: str
    listed: pl.DataFrame
    unlisted: Mapping[tuple[int, str | None], int]
    """How many more there are, for each source and campaign."""


@contextmanager
def prepared(connection: DuckDBPyConnection, settings: Settings) -> Generator[None]:
    """Holds the temporary tables that the queries share."""
    # Behind the views DuckDB misjudges sizes, and hashes all the trees. The queries put the smaller side on the right.
    connection.execute("SET disabled_optimizers = 'join_order,build_side_probe_side'")
    _prepare(connection, settings)
    yield
    connection.execute("RESET disabled_optimizers")
    for name in ("named_campaigns", "named_periods", "listed_plots", "stands", "repeated_hashes", "offenders"):
        connection.execute(f"DROP TABLE IF EXISTS temp.{name}")


def _prepare(connection: DuckDBPyConnection, settings: Settings) -> None:
    periods = sorted(settings.periods, key=lambda period: period.start)
    closing = {period.campaign: period.end for period in reversed(periods)}
    closing[settings.carbon.baseline_campaign] = settings.project.start_date
    campaigns = settings.campaigns_through(periods[-1])
    connection.execute(
        "CREATE OR REPLACE TEMP TABLE named_campaigns AS SELECT unnest(?::VARCHAR[]) AS campaign, "
        "unnest(?::BIGINT[]) AS position, unnest(?::DATE[]) AS closing, unnest(?::BOOLEAN[]) AS is_baseline",
        [
            campaigns,
            list(range(len(campaigns))),
            [closing[campaign] for campaign in campaigns],
            [campaign == settings.carbon.baseline_campaign for campaign in campaigns],
        ],
    )
    connection.execute(
        "CREATE OR REPLACE TEMP TABLE named_periods AS SELECT unnest(?) AS period, unnest(?) AS start",
        [[period.id for period in periods], [period.start for period in periods]],
    )
    connection.execute(_query("prepare"))


def has_rows(connection: DuckDBPyConnection, table: str) -> bool:
    return bool(connection.execute(f'SELECT 1 FROM "{table}" LIMIT 1').fetchall())


def offenders(connection: DuckDBPyConnection, query: str, gaps: Mapping[str, str]) -> Iterator[Offenders]:
    """`gaps` are pieces of SQL made from the declarations, never from a user's words."""
    if query == "duplicates" and not _any_key_repeats(connection, gaps["table"], gaps["key"]):
        return
    statement = f"CREATE OR REPLACE TEMP TABLE offenders AS {_query(query).format_map(gaps)}"
    if connection.execute(statement).fetchall() == [(0,)]:
        return
    campaign = "campaign" if "campaign" in connection.table("offenders").columns else "NULL"
    counts = connection.execute(
        f"SELECT problem, source_id, {campaign}, count(*) FROM offenders GROUP BY 1, 2, 3 ORDER BY 1, 2, 3"
    ).fetchall()
    for problem in dict.fromkeys(row[0] for row in counts):
        listed = connection.sql(
            f"FROM offenders WHERE problem = ? ORDER BY source_id, source_row, offenders LIMIT {MAX_LISTED}",
            params=[problem],
        ).pl()
        unlisted = {(source, name): count for found, source, name, count in counts if found == problem}
        for record in listed.iter_rows(named=True):
            unlisted[record["source_id"], record.get("campaign")] -= 1
        yield Offenders(problem, listed, {place: count for place, count in unlisted.items() if count})


def _any_key_repeats(connection: DuckDBPyConnection, table: str, key: str) -> bool:
    """Fills `repeated_hashes`. Sorting the hashes takes a quarter of the time and memory of grouping by them."""
    hashes = np.sort(np.asarray(connection.execute(f"SELECT hash({key}) AS h FROM {table}").fetchnumpy()["h"]))
    repeated = hashes[1:][hashes[1:] == hashes[:-1]]
    if repeated.size:
        connection.register("repeats", pl.DataFrame({"hash": repeated}).to_arrow())
        connection.execute("CREATE OR REPLACE TEMP TABLE repeated_hashes AS FROM repeats")
        connection.unregister("repeats")
    return bool(repeated.size)


def _query(name: str) -> str:
    return files(__package__ or "").joinpath("checks", f"{name}.sql").read_text(encoding="utf-8")
