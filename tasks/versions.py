"""The versions in reports/. That folder is the truth, and the warehouse follows it."""

import json
import re
from collections.abc import Container
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from pydantic import ValidationError

from ..schema.findings import Check, Refusal
from ..schema.manifest import Manifest
from ..schema.results import FORMAT_VERSION, Results
from ..schema.text import Text
from ..schema.trace import Trace
from ..sql.versions import current_versions, make_current, mark_absent, mirror_version, mirrored_versions
from ..sql.warehouse import NEWER, Warehouse
from .digests import bytes_sha256, file_sha256
from .layout import REPORTS, version_path
from .progress import warn

MANIFEST, RESULTS, TRACE, REPORT = "manifest.json", "results.json", "trace.json", "report.html"

_NO_VERSION = 0
_VERSION_FOLDER = re.compile(r"v(\d{3}|[1-9]\d{3,8})")
_GONE = Text(
    "{path} is gone. Its number will not be used again, and a final version's credits stay on record.",
    "{path} ya no existe. Su número no se volverá a usar, y los créditos de una versión final siguen registrados.",
)
_PASSED_OVER = Text(
    "{path} is not a whole version, so it is passed over. Its number will not be used again.",
    "{path} no es una versión completa, así que se ignora. Su número no se volverá a usar.",
)
_UNREADABLE_FINAL = Check(
    "damaged_final_version",
    "error",
    Text(
        "This final version's manifest.json or results.json is damaged, so its credits on record are unknown.",
        "El manifest.json o el results.json de esta versión final está dañado, y se desconocen sus créditos.",
    ),
    Text(
        "Restore the folder from a backup, or from the package that the registry received.",
        "Restaure la carpeta desde una copia de seguridad, o desde el paquete que recibió el registro.",
    ),
)


@dataclass(frozen=True)
class Version:
    project_folder: Path
    manifest: Manifest

    @property
    def number(self) -> int:
        return self.manifest.version

    @property
    def path(self) -> str:
        """Relative to the project folder."""
        return version_path(self.manifest.period, self.number)

    @property
    def folder(self) -> Path:
        return self.project_folder / self.path

    def results(self) -> Results:
        return Results.model_validate_json((self.folder / RESULTS).read_bytes())

    def trace(self) -> Trace:
        return Trace.model_validate_json((self.folder / TRACE).read_bytes())

    def altered_files(self) -> list[str]:
        """Those that are missing, or differ from what the manifest recorded."""
        return [
            name
            for name, sha256 in self.manifest.files.items()
            if not (self.folder / name).is_file() or file_sha256(self.folder / name) != sha256
        ]


class Versions:
    """Every version of every period. Making one brings the warehouse into agreement with the folder."""

    def __init__(self, folder: Path, warehouse: Warehouse) -> None:
        self.folder, self.warehouse = folder, warehouse
        self._present: dict[tuple[str, int], Version] = {}
        self._lost: dict[tuple[str, int], Version] = {}
        self._taken = set(version_folders(folder))
        mirror = mirrored_versions(warehouse.connection)
        for key in sorted(self._taken | set(mirror)):
            mirrored = mirror.get(key)
            agreed = mirrored and mirrored.present and _read(folder, key, MANIFEST) == mirrored.manifest.encode()
            if mirrored and agreed:
                self._present[key] = Version(folder, _manifest(mirrored.manifest, key))
            elif self._register(*key):
                continue
            elif mirrored:
                self._lost[key] = Version(folder, _manifest(mirrored.manifest, key))
                if mirrored.present:
                    warn((_PASSED_OVER if key in self._taken else _GONE).format(path=version_path(*key)))
                    mark_absent(warehouse.connection, *key)
            elif any(b'"status": "final"' in _read(folder, key, name) for name in (MANIFEST, RESULTS)):
                raise Refusal([_UNREADABLE_FINAL.finding(file=version_path(*key))])
            else:
                warn(_PASSED_OVER.format(path=version_path(*key)))
        self._taken |= set(mirror)

    def all(self) -> list[Version]:
        return [version for _, version in sorted(self._present.items())]

    def of(self, period_id: str) -> list[Version]:
        """Oldest first."""
        return [version for version in self.all() if version.manifest.period == period_id]

    def get(self, period_id: str, number: int) -> Version | None:
        return self._present.get((period_id, number))

    def current(self, period_id: str) -> Version | None:
        """The one that the last run gave."""
        number = current_versions(self.warehouse.connection).get(period_id, 0)
        return self.get(period_id, number) or next(reversed(self.of(period_id)), None)

    def last_final(self, period_id: str) -> Version | None:
        """Even if its folder is gone: deleting a report does not take its credits off the record."""
        known = sorted({**self._present, **self._lost}.items(), reverse=True)
        return next((each for key, each in known if key[0] == period_id and each.manifest.status == "final"), None)

    def next_number(self, period_id: str) -> int:
        # Where the disk ignores case, "mp1" and "MP1" share a folder.
        return 1 + max((number for name, number in self._taken if name.lower() == period_id.lower()), default=0)

    def add(self, period_id: str, number: int) -> Version:
        """Takes in a folder that has just been put in place."""
        self._taken.add((period_id, number))
        if not self._register(period_id, number):
            raise OSError(f"{version_path(period_id, number)} cannot be read back")
        return self._present[period_id, number]

    def make_current(self, version: Version) -> None:
        make_current(self.warehouse.connection, version.manifest.period, version.number)

    def retire_unlisted(self, period_ids: Container[str]) -> None:
        """No version of a period that left project.toml is current, or its days would be summed twice."""
        for period_id in {name for name, _ in self._present if name not in period_ids}:
            make_current(self.warehouse.connection, period_id, _NO_VERSION)

    def _register(self, period_id: str, number: int) -> bool:
        key = (period_id, number)
        content, results = _read(self.folder, key, MANIFEST), _read(self.folder, key, RESULTS)
        try:
            manifest = _manifest(content.decode(), key)
        except (ValidationError, ValueError):
            return False
        if (manifest.period, manifest.version) != key or manifest.files.get(RESULTS) != bytes_sha256(results):
            return False
        mirror_version(self.warehouse.connection, period_id, number, content.decode(), results.decode())
        self._present[key] = Version(self.folder, manifest)
        return True


def version_folders(folder: Path) -> list[tuple[str, int]]:
    """The period and number of each folder that is named as a version."""
    named = [(path, _VERSION_FOLDER.fullmatch(path.name)) for path in (folder / REPORTS).glob("*/v*")]
    return [(unquote(path.parent.name), int(match[1])) for path, match in named if match]


def _read(folder: Path, key: tuple[str, int], name: str) -> bytes:
    path = folder / version_path(*key) / name
    return path.read_bytes() if path.is_file() else b""


def _manifest(text: str, key: tuple[str, int]) -> Manifest:
    match json.loads(text):
        case {"format": int(written)} if written > FORMAT_VERSION:
            raise Refusal([NEWER.finding(file=version_path(*key))])
    return Manifest.model_validate_json(text)
