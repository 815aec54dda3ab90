"""A project's maps before its field records are in order: only project.toml and `strata` need be."""

from collections.abc import Generator, Mapping
from contextlib import contextmanager
from pathlib import Path

from ..inputs.maps.files import require_extra
from ..schema.findings import Refusal, UsageError, errors
from ..schema.tables import TABLES
from .access import locked
from .load import load_inputs
from .loaded import Load
from .maps import map_files
from .maps_problems import NO_MAPS, NO_STRATA
from .project import find_versions
from .snapshot import take_snapshot
from .validate import check_records


@contextmanager
def open_strata(folder: Path) -> Generator[Load]:
    require_extra()
    with locked(folder) as warehouse, warehouse.session():
        inputs = take_snapshot(folder)
        if not map_files(folder, inputs.snapshot.settings):
            raise Refusal([NO_MAPS.in_settings("maps", section="[maps]")])
        # A warehouse that was deleted gets its history back before anything new is loaded into it.
        find_versions(folder, warehouse)
        load = load_inputs(warehouse, inputs)
        strata = load.table("strata")
        usable = strata.drop_nulls([column.name for column in TABLES["strata"].columns if column.required])
        unread = any(finding.table == "strata" for finding in errors(load.findings))
        if unread or not 0 < strata.height == usable["stratum"].n_unique():
            found = [finding for finding in errors(check_records(load)) if finding.table == "strata"]
            raise Refusal(found or [NO_STRATA.finding(table="strata")])
        yield load


def write_files(folder: Path, contents: Mapping[str, bytes], *, replace: bool) -> list[Path]:
    """Points that may already have been visited or labelled are not replaced."""
    paths = [folder / name for name in contents]
    if not replace and (taken := [path for path in paths if path.exists()]):
        raise UsageError(f"{taken[0]} exists. Move it away, or choose another folder with --output.")
    folder.mkdir(parents=True, exist_ok=True)
    for path in paths:
        path.write_bytes(contents[path.name])
    return paths
