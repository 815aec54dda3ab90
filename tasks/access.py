"""One run at a time in a project, and a warehouse that is rebuilt when it is lost."""

import errno
import shutil
from collections.abc import Callable, Generator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from filelock import FileLock, Timeout

from ..schema.findings import SETTINGS_FILE, PassingFault, UsageError
from ..schema.text import Text
from ..sql.warehouse import DamagedWarehouse, Warehouse
from .layout import LOCK, STAGING, WAREHOUSE
from .progress import announce, warn

T = TypeVar("T")

LOCK_WAIT_SECONDS = 3600

_PASSING = {errno.EIO, errno.EAGAIN, errno.EBUSY, errno.EINTR, errno.ESTALE, errno.ETIMEDOUT, errno.ENOLCK}
# Windows' sharing and lock violations, which a virus scanner or a synced folder causes for a moment.
_IN_USE = {32, 33}
_WAITING = Text(
    "Another run is using this project; waiting for its turn to end",
    "Otra ejecución está usando este proyecto; esperando a que termine",
)
_DAMAGED = Text(
    "{file} is damaged ({why}). It is kept as {kept}, and rebuilt from archive/, reviews/ and reports/.",
    "{file} está dañado ({why}). Se conserva como {kept} y se reconstruye desde archive/, reviews/ y reports/.",
)


def is_passing(error: BaseException) -> bool:
    """True for a fault that a later try may not meet. A full disk, a missing file and bad data are not such."""
    return isinstance(error, PassingFault | TimeoutError | ConnectionError) or (
        isinstance(error, OSError) and (error.errno in _PASSING or getattr(error, "winerror", None) in _IN_USE)
    )


def require_project(folder: Path) -> None:
    if not (folder / SETTINGS_FILE).is_file():
        raise UsageError(f"{folder} has no {SETTINGS_FILE}, so it is not a project folder. `landmrv init` starts one.")


@contextmanager
def locked(folder: Path) -> Generator[Warehouse]:
    """Waits its turn. The system frees the lock of a run that is killed."""
    require_project(folder)
    lock = FileLock(folder / LOCK, thread_local=False)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        announce(_WAITING)
        try:
            lock.acquire(timeout=LOCK_WAIT_SECONDS)
        except Timeout:
            raise PassingFault(f"Another run has held {folder} for {LOCK_WAIT_SECONDS} seconds.") from None
    try:
        # Whatever is there was left by a run that did not finish.
        shutil.rmtree(folder / STAGING, ignore_errors=True)
        yield Warehouse(folder / WAREHOUSE)
    finally:
        lock.release()


def set_aside(warehouse: Warehouse, damage: DamagedWarehouse) -> None:
    warn(_DAMAGED.format(file=WAREHOUSE, why=str(damage), kept=warehouse.set_aside().name))


def surviving_damage(warehouse: Warehouse, work: Callable[[], T]) -> T:
    """Damage may show at any query. `work` then starts again, on an empty warehouse."""
    # Its steps share one connection: DuckDB is slow to open and to close.
    try:
        with warehouse.session():
            return work()
    except DamagedWarehouse as damage:
        set_aside(warehouse, damage)
    with warehouse.session():
        return work()
