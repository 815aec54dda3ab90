"""Opening a project's warehouse, keeping its schema current, and telling its faults apart."""

import datetime as dt
import errno
from collections.abc import Generator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb
import polars as pl

from ..schema.columns import Kind, Table
from ..schema.findings import Check, PassingFault, Refusal
from ..schema.tables import TABLES
from ..schema.text import Text

Connection = duckdb.DuckDBPyConnection

MIGRATIONS = Path(__file__).parent / "migrations"
OFFLINE = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}
ROW_GROUP_ROWS = 122_880
_TUNING = {
    # Past this, DuckDB spills to disk: memory then stays flat however many trees there are.
    "memory_limit": "1GB",
    "write_buffer_row_group_count": 1,
    # They never win on field data, and trying them takes a fifth of a load.
    "disabled_compression_methods": "fsst,zstd,alprd,roaring",
}

_SQL_TYPES: dict[Kind, str] = {
    "text": "VARCHAR",
    "choice": "VARCHAR",
    "number": "DOUBLE",
    "integer": "BIGINT",
    "date": "DATE",
    "boolean": "BOOLEAN",
}
_LOCKED = ("could not set lock", "conflicting lock", "being used by another process", "already open in")
_FULL = ("no space left", "disk quota", "not enough space", "file too large")
_DAMAGED = ("corrupt", "not a valid duckdb", "checksum", "could not read enough bytes", "replaying wal")
_NEWER_STORAGE = "created with a newer version"

NEWER = Check(
    "newer_format",
    "error",
    Text("A newer version of landmrv wrote this.", "Esto fue escrito por una versión más reciente de landmrv."),
    Text("Upgrade landmrv. Nothing was changed.", "Actualice landmrv. No se cambió nada."),
)


class DamagedWarehouse(OSError):
    """The file cannot be trusted, and has to be rebuilt."""


class Warehouse:
    """A writer shuts out every other process, so the connection opens on first use and closes with its session."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._connection: Connection | None = None
        self._migrated = False
        self._sessions = 0

    @property
    def log(self) -> Path:
        """DuckDB's write-ahead log, which a killed run leaves behind."""
        return self.path.with_name(f"{self.path.name}.wal")

    @property
    def connection(self) -> Connection:
        if self._connection is None:
            if not self.path.exists():
                self.log.unlink(missing_ok=True)
            self._connection = duckdb.connect(self.path, config={**OFFLINE, **_TUNING})
            self._connection.execute("SET enable_progress_bar = false")
            if not self._migrated:
                _migrate(self._connection, self.path.name)
                self._migrated = True
        return self._connection

    @contextmanager
    def session(self) -> Generator[None]:
        """Raises DuckDB's faults as what they mean for the caller. The outermost session closes the connection, and
        so does one that fails, so that another try starts afresh."""
        self._sessions += 1
        succeeded = False
        try:
            try:
                yield
                succeeded = True
            finally:
                self._sessions -= 1
                if self._connection is not None and not (succeeded and self._sessions):
                    connection, self._connection = self._connection, None
                    connection.close()
        except (duckdb.Error, OSError) as error:
            # A fault met while streaming rows arrives through Arrow, as a plain OSError.
            plain = type(error) is OSError and error.errno is None
            if (isinstance(error, duckdb.Error) or plain) and (meaning := self._meaning(error)):
                raise meaning from error
            raise

    def _meaning(self, error: Exception) -> Exception | None:
        message = str(error).splitlines()[0] if str(error) else ""
        said = message.lower()
        if isinstance(error, duckdb.DataError | duckdb.ProgrammingError):
            return None
        if any(sign in said for sign in _LOCKED):
            return PassingFault(f"Another program has {self.path.name} open. Close it there, and run again.")
        if any(sign in said for sign in _FULL):
            return OSError(errno.ENOSPC, f"The disk is full, so {self.path.name} could not be written")
        if _NEWER_STORAGE in str(error):
            return Refusal([NEWER.finding(file=self.path.name)])
        if isinstance(error, duckdb.SerializationException) or any(sign in said for sign in _DAMAGED):
            return DamagedWarehouse(message)
        return OSError(errno.EIO, message) if isinstance(error, duckdb.IOException) else None

    def set_aside(self) -> Path:
        """Keeps a damaged file under another name; the next connection starts an empty warehouse."""
        kept = self.path.with_name(f"{self.path.name}.damaged-{now():%Y%m%dT%H%M%S}")
        self.path.replace(kept)
        with suppress(FileNotFoundError):
            self.log.replace(f"{kept}.wal")
        self._migrated = False
        return kept


def now() -> dt.datetime:
    """UTC, as the warehouse stores it."""
    return dt.datetime.now(dt.UTC).replace(tzinfo=None, microsecond=0)


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


@contextmanager
def transaction(connection: Connection) -> Generator[None]:
    connection.begin()
    try:
        yield
    except BaseException:
        with suppress(duckdb.Error):
            connection.rollback()
        raise
    connection.commit()


def append(connection: Connection, table: str, rows: pl.DataFrame) -> None:
    """Adds rows by column name. `table` is a name from the code, never a user's text."""
    if rows.is_empty():
        return
    groups = [group.rechunk() for group in rows.iter_slices(ROW_GROUP_ROWS)]
    # DuckDB finds this by its name. Registered as a view, it would stay in memory until the transaction ends.
    incoming = pl.concat(groups).to_arrow(compat_level=pl.CompatLevel.newest())  # noqa: F841
    connection.execute(f"INSERT INTO {table} BY NAME SELECT * FROM incoming")


def _migrate(connection: Connection, file: str) -> None:
    stored: dict[str, set[str]] = {}
    listing = "SELECT schema_name || '.' || table_name, column_name FROM duckdb_columns() WHERE NOT internal"
    for table, column in connection.execute(listing).fetchall():
        stored.setdefault(table, set()).add(column)
    applied = 0
    if "store.migrations" in stored:
        applied = connection.execute("SELECT coalesce(max(number), 0) FROM store.migrations").fetchall()[0][0]
    elif stored:
        raise DamagedWarehouse("it is a database, but not one that landmrv wrote")
    scripts = sorted(MIGRATIONS.glob("*.sql"))
    if applied > len(scripts):
        raise Refusal([NEWER.finding(file=file)])
    with transaction(connection):
        for number, script in enumerate(scripts[applied:], start=applied + 1):
            connection.execute(script.read_text(encoding="utf-8"))
            connection.execute("INSERT INTO store.migrations VALUES (?, ?)", [number, now()])
        for table in TABLES.values():
            if statements := _declare(table, stored):
                connection.execute(";".join(statements))


def _declare(table: Table, stored: dict[str, set[str]]) -> list[str]:
    """What brings a table and its view up to their declaration. It only adds; any other change is a migration."""
    name, existing = quoted(table.name), stored.get(f"history.{table.name}")
    missing = [
        f"{quoted(column.name)} {_SQL_TYPES[column.kind]}"
        for column in table.columns
        if column.name not in (existing or ())
    ]
    if not missing and f"main.{table.name}" in stored:
        return []
    if existing is None:
        changes = [f"CREATE TABLE history.{name} (source_id INTEGER, source_row INTEGER, {', '.join(missing)})"]
    else:
        changes = [f"ALTER TABLE history.{name} ADD COLUMN {column}" for column in missing]
    return [
        *changes,
        f"CREATE OR REPLACE VIEW main.{name} AS SELECT source_id, source_row, {', '.join(map(quoted, table.names))} "
        f"FROM history.{name} WHERE source_id IN (SELECT source_id FROM store.current_sources)",
    ]
