"""A final version's package to a folder or a bucket, once."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

from ..schema.findings import Refusal
from ..schema.text import Text
from .digests import digest, file_sha256
from .layout import ARCHIVE, put_in_place, staging
from .progress import announce
from .project import Project
from .versions import Version

# Beside the kept inputs, so that they outlive the warehouse. A receiver may well move what it has received.
RECEIPTS = f"{ARCHIVE}/deliveries"

_DELIVERING = Text("Delivering {path}", "Entregando {path}")


def undelivered(project: Project, period_ids: Iterable[str], destination: str) -> list[Version]:
    """The last final version of each period, unless it has been sent there."""
    finals = filter(None, map(project.versions.last_final, period_ids))
    return [each for each in finals if each.folder.exists() and not _receipt(each, destination).exists()]


def send_package(version: Version, destination: str) -> str:
    """Gives the package's address. It appears there whole, under a name that no other version has."""
    import fsspec

    from .package import package_name, write_package

    name, folder = package_name(version.manifest), version.project_folder
    announce(_DELIVERING.format(path=version.path))
    place = destination if "://" in destination else str(folder / Path(destination).expanduser())
    with staging(folder) as area:
        try:
            system, root = fsspec.url_to_fs(place)
            write_package(version, area / "package")
        except (ImportError, ValueError, Refusal) as error:
            raise OSError(str(error)) from None
        sha256 = file_sha256(area / "package")
        target = f"{root.rstrip('/')}/{name}"
        if not system.exists(target):
            system.makedirs(root, exist_ok=True)
            system.put_file(str(area / "package"), partial := f"{root.rstrip('/')}/.{sha256[:16]}.partial")
            system.mv(partial, target)
        # It may be ours, from a run that was stopped before it wrote its receipt.
        with system.open(target) as there:
            if hashlib.file_digest(there, "sha256").hexdigest() != sha256:
                raise FileExistsError(f"{place} has another {name}")
        (area / "receipt").write_text(json.dumps({"version": version.path, "file": name, "sha256": sha256}))
        put_in_place(area / "receipt", _receipt(version, destination))
    return f"{place.rstrip('/')}/{name}"


def _receipt(version: Version, destination: str) -> Path:
    return version.project_folder / RECEIPTS / f"{digest(version.path, destination.rstrip('/'))}.json"
