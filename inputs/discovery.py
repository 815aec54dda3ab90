"""Find the files to read, and report every other file."""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path, PurePosixPath

from ..schema.findings import Finding, Refusal
from ..schema.settings import Settings
from . import file_problems as problems
from . import limits
from .names import file_matches, matches, table_named

_TABLE_SUFFIXES = {".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".parquet"}
_OTHER_TABLE_SUFFIXES = {".xls", ".xlsb", ".ods", ".numbers", ".zip", ".gz", ".feather", ".arrow"}
# Lock files, and what operating systems and git leave in folders.
_LITTER = ("~$*", ".~lock.*", "._*", ".DS_Store", "Thumbs.db", "desktop.ini", ".gitkeep", ".gitignore")


def discover(folder: Path, settings: Settings) -> tuple[list[str], list[Finding]]:
    """Names are relative to `folder`, with forward slashes, and sorted."""
    reading, names, findings = settings.reading, [], []
    present = sorted(_walk(folder, "inputs")) if (folder / "inputs").exists() else []
    mapped = [source.file for source in reading.sources]
    elsewhere = {_without_suffixes(path) for path in _strings(settings.model_dump(include={"maps", "report"}))}
    for name in present:
        path = PurePosixPath(name)
        if matches(path.name, _LITTER) or file_matches(name, reading.ignore_files):
            continue
        suffix, is_named = path.suffix.lower(), any(map(table_named, (*path.parts[1:-1], path.stem)))
        if suffix not in _TABLE_SUFFIXES and _without_suffixes(name) in elsewhere:
            continue
        is_mapped = file_matches(name, mapped)
        if finding := _cannot_open(folder / name, name):
            findings.append(finding)
        elif suffix in _OTHER_TABLE_SUFFIXES or (table_named(path.stem) and suffix in ("", ".json", ".dbf")):
            findings.append(problems.UNSUPPORTED.finding(file=name))
        elif suffix in _TABLE_SUFFIXES or (suffix in (".txt", ".dat") and (is_named or is_mapped)):
            names.append(name)
        else:
            findings.append(problems.UNREAD.finding({"setting": "ignore_files"}, file=name))
    findings += [
        problems.NO_SUCH_SOURCE.in_settings("reading.sources", name=pattern)
        for pattern in dict.fromkeys(mapped)
        if "*" not in pattern and not any(file_matches(name, [pattern]) for name in present)
    ]
    return names, findings


def _walk(folder: Path, name: str) -> Iterator[str]:
    """A folder that cannot be entered is yielded as if it were a file, to be reported."""
    try:
        entries = list(os.scandir(folder / name))
    except OSError:
        yield name
        return
    for entry in entries:
        inner = f"{name}/{entry.name}"
        yield from _walk(folder, inner) if entry.is_dir(follow_symlinks=False) else [inner]


def _cannot_open(path: Path, name: str) -> Finding | None:
    printable = name.encode(errors="replace").decode()
    if printable != name or not os.access(path, os.R_OK) or not path.is_file():
        return problems.NOT_A_FILE.finding(file=printable)
    try:
        limits.FILE_MB.enforce(path.stat().st_size / limits.MEGABYTE)
    except Refusal as refusal:
        return replace(refusal.findings[0], file=name)
    return None


def _strings(value: object) -> Iterator[str]:
    """Every text in some settings: among them, the maps and logos that other steps read."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _strings(each)


def _without_suffixes(name: str) -> str:
    """The same for a map and its side files, as `cover.tif` and `cover.tif.aux.xml`."""
    path = PurePosixPath(name.replace("\\", "/"))
    return str(path.parent / path.name.partition(".")[0])
