"""Queries and exports run on a copy of the warehouse, so that no run ever waits for one."""

import shutil
import tempfile
from collections.abc import Callable, Generator
from contextlib import contextmanager
from pathlib import Path

from ..schema.findings import UsageError
from ..sql import analysis
from ..sql.warehouse import Connection, DamagedWarehouse, Warehouse
from .access import T, locked, set_aside, surviving_damage
from .layout import WAREHOUSE
from .project import find_versions
from .versions import version_folders


@contextmanager
def _private_copy(folder: Path) -> Generator[Connection]:
    def reconcile() -> None:
        with warehouse.session():
            find_versions(folder, warehouse)

    with tempfile.TemporaryDirectory(prefix="landmrv-") as scratch:
        copy = Warehouse(Path(scratch) / WAREHOUSE)
        with locked(folder) as warehouse:
            if not warehouse.path.exists() and not version_folders(folder):
                raise UsageError(f"{folder} has no warehouse yet. `landmrv check` or `landmrv run` loads it.")
            surviving_damage(warehouse, reconcile)
            shutil.copyfile(warehouse.path, copy.path)
        with copy.session(), analysis.read_only(copy.path) as connection:
            yield connection


def _on_copy(folder: Path, work: Callable[[Connection], T]) -> T:
    """Damage may lie in a part of the file that only this query reads."""
    try:
        with _private_copy(folder) as connection:
            return work(connection)
    except DamagedWarehouse as damage:
        with locked(folder) as warehouse:
            set_aside(warehouse, damage)
    with _private_copy(folder) as connection:
        return work(connection)


def query(folder: Path, text: str, most_rows: int | None) -> analysis.Answer:
    return _on_copy(folder, lambda connection: analysis.answer(connection, text, most_rows))


def export(folder: Path, output: Path) -> dict[str, int]:
    if output.resolve().is_relative_to((folder / "inputs").resolve()):
        raise UsageError("The next run would read an export in inputs/ as records. Choose another folder.")
    return _on_copy(folder, lambda connection: analysis.write_parquet(connection, output))
