"""One version, and all that is needed to recompute it, as one zip. It comes from reports/ and archive/ alone."""

import os
import uuid
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..schema.findings import Check, Refusal, UsageError
from ..schema.manifest import Manifest
from ..schema.package import PackageInfo
from ..schema.results import Results
from ..schema.status import PeriodStatus
from ..schema.text import Text
from ..sql.versions import mirrored_files
from . import package_layout as layout
from .access import locked, surviving_damage
from .changes import ALTERED_VERSION, required_version, required_versions
from .digests import bytes_sha256, file_sha256
from .layout import ARCHIVE, REPORTS, folder_name, version_path
from .package_texts import readme, results_schema
from .package_zip import write_zip
from .project import find_versions
from .snapshot import Snapshot
from .software import software
from .status import read_status
from .versions import MANIFEST, RESULTS, TRACE, Version

# The text of a version's manifest.json and results.json, by period and number, for one whose folder was deleted.
Mirror = Callable[[str, int], tuple[str, str] | None]

_NOT_KEPT = Check(
    "archive_damaged",
    "error",
    Text("This kept copy of {name} is missing or damaged.", "Esta copia guardada de {name} falta o está dañada."),
    Text(
        "Restore archive/ from a backup, or put that file back as it was and run `landmrv check`.",
        "Restaure archive/ desde una copia de seguridad, o reponga ese archivo como estaba y ejecute `landmrv check`.",
    ),
)
_FINAL_GONE = Check(
    "final_version_missing",
    "error",
    Text(
        "The package must hold this final version, which is missing or damaged.",
        "El paquete debe incluir esta versión final, que falta o está dañada.",
    ),
    Text(
        "Restore the folder from a backup, or from the package that the registry received.",
        "Restaure la carpeta desde una copia de seguridad, o desde el paquete que recibió el registro.",
    ),
)


@dataclass(frozen=True)
class Packaged:
    path: Path
    version: Version
    digest: str
    standing: PeriodStatus
    """Of the period now, whose inputs may have moved on."""


@dataclass(frozen=True)
class _Member:
    content: bytes | Path
    sha256: str


def package(folder: Path, period_id: str, number: int | None, output: Path | None) -> Packaged:
    if output is not None:
        _require_harmless(folder, output)

    def work() -> Packaged:
        with warehouse.session():
            versions = find_versions(folder, warehouse)
            required_versions(versions, period_id)
            now = next(each for each in read_status(folder, warehouse, versions).periods if each.period == period_id)
            version = required_version(versions, period_id, number or (now.current.version if now.current else 0))
            path = output or Path(package_name(version.manifest))
            _require_harmless(folder, path)
            digest = write_package(version, path, partial(mirrored_files, warehouse.connection))
            return Packaged(path, version, digest, now)

    with locked(folder) as warehouse:
        return surviving_damage(warehouse, work)


def package_name(manifest: Manifest) -> str:
    return folder_name(f"{manifest.project}-{manifest.period}-v{manifest.version:03d}.zip")


def _require_harmless(folder: Path, output: Path) -> None:
    if output.suffix.lower() != ".zip" or output.is_dir():
        raise UsageError(f"--output must name a .zip file, and {output} is not one.")
    for name in ("inputs", "reviews", ARCHIVE, REPORTS):
        if output.resolve().is_relative_to((folder / name).resolve()):
            raise UsageError(f"A package cannot go in the project's {name}/. Choose another --output.")


def write_package(version: Version, path: Path, mirror: Mirror | None = None) -> str:
    """Whole or not at all. Gives the digest."""
    members = _members(version, mirror)
    sums = layout.sums_text({name: member.sha256 for name, member in members.items()})
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_name(f".{uuid.uuid4().hex[:12]}.partial")
    try:
        write_zip(unfinished, {layout.SUMS: sums, **{name: member.content for name, member in members.items()}})
        with unfinished.open("rb+") as written:
            os.fsync(written.fileno())
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
    return bytes_sha256(sums)


def _members(version: Version, mirror: Mirror | None) -> dict[str, _Member]:
    manifest = version.manifest
    if altered := version.altered_files():
        raise Refusal(ALTERED_VERSION.finding(file=f"{version.path}/{name}") for name in altered)
    results = version.results()
    inputs = _inputs(version.project_folder, manifest, layout.input_members(layout.PROJECT, manifest.inputs))
    language = Snapshot(version.project_folder, manifest.inputs).settings.project.language
    info = PackageInfo(**manifest.model_dump(include={"project", "period", "version", "status"}), software=software())
    made = {
        layout.INFO: info.model_dump_json(indent=2).encode(),
        layout.README: readme(results, language),
        layout.ISSUANCE: layout.issuance_csv(manifest, results),
        layout.SCHEMA: results_schema(),
        f"{layout.REPORT}/{MANIFEST}": (version.folder / MANIFEST).read_bytes(),
    }
    return {
        **{name: _held(content) for name, content in made.items()},
        **{
            f"{layout.REPORT}/{name}": _Member(version.folder / name, sha256) for name, sha256 in manifest.files.items()
        },
        **inputs,
        **_earlier(version.project_folder, manifest, results, mirror),
    }


def _held(content: bytes) -> _Member:
    return _Member(content, bytes_sha256(content))


def _inputs(folder: Path, manifest: Manifest, names: dict[str, str]) -> dict[str, _Member]:
    kept = {name: _Member(folder / ARCHIVE / manifest.inputs[name], manifest.inputs[name]) for name in names}
    lost = [
        _NOT_KEPT.finding({"name": name}, file=f"{ARCHIVE}/{member.sha256}")
        for name, member in kept.items()
        if not (path := folder / ARCHIVE / member.sha256).is_file() or file_sha256(path) != member.sha256
    ]
    if lost:
        raise Refusal(lost)
    return {names[name]: member for name, member in kept.items()}


def _earlier(folder: Path, manifest: Manifest, results: Results, mirror: Mirror | None) -> dict[str, _Member]:
    members: dict[str, _Member] = {}
    for key, is_final in layout.earlier_versions(manifest, results).items():
        kept = _in_folder(folder / version_path(*key)) or (mirror and mirror(*key))
        if not kept:
            if is_final:
                raise Refusal([_FINAL_GONE.finding(file=version_path(*key))])
            continue
        for name, text in zip((MANIFEST, RESULTS), kept, strict=True):
            members[f"{layout.earlier_folder(key)}/{name}"] = _held(text.encode())
        if results.changes and key == (results.period, results.changes.from_version):
            members |= _working(Version(folder, Manifest.model_validate_json(kept[0])), manifest)
    return members


def _in_folder(place: Path) -> tuple[str, str] | None:
    with suppress(FileNotFoundError, ValueError):
        manifest, results = (place / MANIFEST).read_bytes(), (place / RESULTS).read_bytes()
        if Manifest.model_validate_json(manifest).files.get(RESULTS) == bytes_sha256(results):
            return manifest.decode(), results.decode()
    return None


def _working(replaced: Version, manifest: Manifest) -> dict[str, _Member]:
    """What lets `verify` work out the changes again. If it is lost, `verify` says that they were not checked."""
    if TRACE in replaced.altered_files():
        return {}
    trace = _Member(replaced.folder / TRACE, replaced.manifest.files[TRACE])
    members = {f"{layout.earlier_folder((manifest.period, replaced.number))}/{TRACE}": trace}
    with suppress(Refusal):
        names = layout.replaced_inputs(replaced.manifest, manifest)
        members |= _inputs(replaced.project_folder, replaced.manifest, names)
    return members
