"""A final version's package to a folder or a bucket, once."""

import hashlib
import json
from collections.abc import Callable
from pathlib import Path

from ..schema.text import Text
from .digests import digest, file_sha256
from .layout import ARCHIVE, folder_name, put_in_place, staging
from .progress import announce
from .versions import Version

# Beside the kept inputs, so that they outlive the warehouse. A receiver may well move what it has received.
RECEIPTS = f"{ARCHIVE}/deliveries"

_DELIVERING = Text("Delivering {path}", "Entregando {path}")


def is_delivered(version: Version, destination: str) -> bool:
    return _receipt(version, destination).exists()


def deliver(version: Version, destination: str, write_package: Callable[[Path], object]) -> str:
    """Gives the package's address. It appears there whole, under a name that no other version has."""
    import fsspec

    manifest, folder = version.manifest, version.project_folder
    name = folder_name(f"{manifest.project}-{manifest.period}-v{manifest.version:03d}.zip")
    announce(_DELIVERING.format(path=version.path))
    place = destination if "://" in destination else str(folder / Path(destination).expanduser())
    with staging(folder) as area:
        write_package(area / "package")
        sha256 = file_sha256(area / "package")
        try:
            system, root = fsspec.url_to_fs(place)
        except (ImportError, ValueError) as error:
            raise OSError(f"{version.path} is final, but delivery.destination cannot be used: {error}") from None
        target = f"{root.rstrip('/')}/{name}"
        if not system.exists(target):
            system.makedirs(root, exist_ok=True)
            system.put_file(str(area / "package"), partial := f"{root.rstrip('/')}/.{sha256[:16]}.partial")
            system.mv(partial, target)
        # It may be ours, from a run that was stopped before it wrote its receipt.
        with system.open(target) as there:
            if hashlib.file_digest(there, "sha256").hexdigest() != sha256:
                raise FileExistsError(f"{version.path} is final, but not delivered: {place} has another {name}.")
        (area / "receipt").write_text(json.dumps({"version": version.path, "file": name, "sha256": sha256}))
        put_in_place(area / "receipt", _receipt(version, destination))
    return f"{place.rstrip('/')}/{name}"


def _receipt(version: Version, destination: str) -> Path:
    return version.project_folder / RECEIPTS / f"{digest(version.path, destination.rstrip('/'))}.json"
