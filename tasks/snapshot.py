"""Every input is copied to archive/<sha256> first and read from there, so a run sees one state of the project."""

import os
import shutil
from collections.abc import Generator, Iterable, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..inputs.discovery import discover
from ..inputs.settings import read_settings
from ..reports.holder_files import report_files
from ..schema.findings import SETTINGS_FILE, Finding, PassingFault
from ..schema.settings import Settings
from .digests import bytes_sha256, digest, file_sha256
from .layout import ARCHIVE, put_in_place, staging
from .maps import map_files


@dataclass(frozen=True)
class Snapshot:
    folder: Path
    files: Mapping[str, str]
    """The SHA-256 of each file, by its path in the project."""

    @cached_property
    def id(self) -> str:
        return digest(self.files)

    @cached_property
    def settings(self) -> Settings:
        return read_settings(self.read(SETTINGS_FILE))

    def path(self, name: str) -> Path:
        return self.folder / ARCHIVE / self.files[name]

    def read(self, name: str) -> bytes:
        return self.path(name).read_bytes()

    def contents(self, names: Iterable[str]) -> dict[str, bytes]:
        """Those of `names` that exist."""
        return {name: self.read(name) for name in names if name in self.files}

    @contextmanager
    def laid_out(self) -> Generator[Path]:
        """A scratch folder with the files under their own names, for readers that go by name. Only to be read."""
        with staging(self.folder) as area:
            for name in self.files:
                (area / name).parent.mkdir(parents=True, exist_ok=True)
                try:
                    os.link(self.path(name), area / name)
                except OSError:
                    shutil.copyfile(self.path(name), area / name)
            yield area


class Inputs:
    """A snapshot, with which of its files hold tables and what was wrong with the rest of inputs/."""

    def __init__(self, snapshot: Snapshot, table_files: Sequence[str], findings: Sequence[Finding]) -> None:
        self.snapshot, self.table_files, self.findings = snapshot, table_files, findings


def live_settings(folder: Path) -> Settings:
    """Without the lock: to name a run, never to calculate."""
    return read_settings((folder / SETTINGS_FILE).read_bytes())


def take_snapshot(folder: Path) -> Inputs:
    """Needs the project's lock."""
    before = _stamps(folder, [SETTINGS_FILE])
    files = {SETTINGS_FILE: _archive_file(folder, SETTINGS_FILE)}
    settings = Snapshot(folder, files).settings
    table_files, findings = discover(folder, settings)
    names = sorted({*table_files, *_other_files(folder, settings)})
    before |= _stamps(folder, names)
    files |= {name: _archive_file(folder, name) for name in names}
    after = _stamps(folder, [SETTINGS_FILE, *discover(folder, settings)[0], *names])
    if changed := sorted(name for name in after if before.get(name) != after[name]):
        raise _changed(changed[0])
    return Inputs(Snapshot(folder, files), table_files, findings)


def earlier_inputs(folder: Path, files: Mapping[str, str]) -> Inputs:
    """The inputs behind a version, from its manifest's `inputs`."""
    snapshot = Snapshot(folder, files)
    for name, sha256 in files.items():
        if not _holds(snapshot.path(name), sha256):
            raise FileNotFoundError(f"{ARCHIVE}/{sha256}, the kept copy of {name}, is missing or damaged")
    with snapshot.laid_out() as area:
        return Inputs(snapshot, *discover(area, snapshot.settings))


def archive_bytes(folder: Path, content: bytes) -> str:
    sha256 = bytes_sha256(content)
    kept = folder / ARCHIVE / sha256
    if not _holds(kept, sha256):
        with staging(folder) as area:
            (area / sha256).write_bytes(content)
            put_in_place(area / sha256, kept)
    return sha256


def _other_files(folder: Path, settings: Settings) -> list[str]:
    """The maps, and the holder's own files. One of these that is missing matters only to the period that shows it."""
    names = [name for period in settings.periods for name in report_files(settings, period.id)]
    return [*map_files(folder, settings), *(name for name in names if (folder / name).is_file())]


def _archive_file(folder: Path, name: str) -> str:
    source = folder / name
    try:
        sha256 = file_sha256(source)
        kept = folder / ARCHIVE / sha256
        if kept.is_file() and _same_bytes(source, kept):
            return sha256
        with staging(folder) as area:
            if file_sha256(shutil.copyfile(source, area / sha256)) != sha256:
                raise _changed(name)
            put_in_place(area / sha256, kept)
    except FileNotFoundError:
        raise _changed(name) from None
    return sha256


def _same_bytes(first: Path, second: Path) -> bool:
    """Several times quicker than hashing the kept copy too."""
    with first.open("rb") as one, second.open("rb") as other:
        while block := one.read(2**18):
            if block != other.read(2**18):
                return False
        return not other.read(1)


def _holds(path: Path, sha256: str) -> bool:
    return path.is_file() and file_sha256(path) == sha256


def _stamps(folder: Path, names: Iterable[str]) -> dict[str, tuple[int, int] | None]:
    states = {name: (folder / name).stat() if (folder / name).exists() else None for name in names}
    return {name: state and (state.st_size, state.st_mtime_ns) for name, state in states.items()}


def _changed(name: str) -> PassingFault:
    return PassingFault(f"{name} changed while it was being read. Run again once it is saved.")
