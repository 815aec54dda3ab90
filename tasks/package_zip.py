"""Writing a zip whose bytes depend on its contents alone, and reading one that comes from a stranger."""

import errno
import hashlib
import io
import shutil
import stat
import zipfile
import zlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path, PurePosixPath

from ..schema.findings import Check, Refusal
from ..schema.text import Text
from .package_layout import folded, portable

MOST_FILES = 20_000
MOST_BYTES = 100 * 10**9
# Deflate's quickest level, which packages use, cannot shrink even a run of zeros this much.
MOST_EXPANSION = 250
_LEVEL = 1
_ALWAYS_ALLOWED_BYTES = 10**7
_MOST_NAME_BYTES, _MOST_PART_BYTES = 1000, 255
_BLOCK_BYTES = 2**20
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OverflowError, RuntimeError)

_ASK_AGAIN = Text(
    "Ask the holder for the zip just as `landmrv package` wrote it.",
    "Pida al titular el zip tal como lo escribió `landmrv package`.",
)


def refusing(code: str, en: str, es: str) -> Check:
    return Check(code, "error", Text(en, es), _ASK_AGAIN)


_DAMAGED = refusing("zip_damaged", "This is not a whole zip file ({why}).", "Esto no es un zip completo ({why}).")
UNSAFE_NAME = refusing(
    "unsafe_name",
    'The name "{name}" leads outside the folder, or is not safe on every system.',
    'El nombre "{name}" lleva fuera de la carpeta, o no es seguro en todos los sistemas.',
)
_TWICE = refusing(
    "name_twice",
    '"{name}" is there twice, or differs only in case from another file or folder.',
    '"{name}" aparece dos veces, o solo difiere en mayúsculas de otro archivo o carpeta.',
)
_NOT_PLAIN = refusing(
    "not_a_plain_file",
    '"{name}" is a link or a device, is encrypted, or is compressed in an unusual way.',
    '"{name}" es un enlace o un dispositivo, está cifrado o está comprimido de forma inusual.',
)
TOO_LARGE = refusing(
    "zip_too_large",
    "{what}: {size} is above the limit of {most}.",
    "{what}: {size} supera el límite de {most}.",
)
_FILES = Text("Files", "Archivos")
BYTES = Text("Bytes when unpacked", "Bytes al descomprimir")


def write_zip(path: Path, members: Mapping[str, bytes | Path]) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in sorted(members.items()):
            entry = zipfile.ZipInfo(name, date_time=(1980, 1, 1, 0, 0, 0))
            entry.create_system, entry.external_attr = 3, (stat.S_IFREG | 0o644) << 16
            # Python 3.13 gives the level a public name, and keeps this one.
            entry.compress_type, entry._compresslevel = zipfile.ZIP_DEFLATED, _LEVEL  # pyright: ignore[reportAttributeAccessIssue]
            entry.file_size = len(content) if isinstance(content, bytes) else content.stat().st_size
            source = io.BytesIO(content) if isinstance(content, bytes) else content.open("rb")
            with source, archive.open(entry, "w") as target:
                shutil.copyfileobj(source, target, _BLOCK_BYTES)
        # Never hand over what `verify` would refuse.
        _require_safe(archive.infolist(), path, MOST_BYTES)


def unpack(path: Path, store: Path) -> dict[str, str]:
    """The SHA-256 of each file. Its content goes to `store/<sha256>`: no name from the zip reaches the disk."""
    store.mkdir(parents=True)
    with path.open("rb") as content:
        try:
            with zipfile.ZipFile(content) as archive:
                entries = archive.infolist()
                allowed = _ALWAYS_ALLOWED_BYTES + MOST_EXPANSION * path.stat().st_size
                _require_safe(entries, path, min(allowed, MOST_BYTES))
                if sum(entry.file_size for entry in entries) > shutil.disk_usage(store).free:
                    raise OSError(errno.ENOSPC, "No room to unpack the package. Set TMPDIR to a larger disk")
                return {entry.filename: _stored(archive, entry, store) for entry in entries if not entry.is_dir()}
        except (*DAMAGE, OSError) as error:
            # An offset that points before the file's start shows as an invalid seek.
            if isinstance(error, OSError) and error.errno != errno.EINVAL:
                raise
            raise Refusal([_DAMAGED.finding({"why": str(error)[:200]}, file=path.name)]) from None


def _stored(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, store: Path) -> str:
    """zipfile reads no further than the declared size, and then checks the CRC."""
    sha256, partial = hashlib.sha256(), store / "partial"
    with archive.open(entry) as source, partial.open("wb") as target:
        while block := source.read(_BLOCK_BYTES):
            sha256.update(block)
            target.write(block)
    partial.replace(store / sha256.hexdigest())
    return sha256.hexdigest()


def _require_safe(entries: Sequence[zipfile.ZipInfo], path: Path, most_bytes: int) -> None:
    unpacked = sum(entry.file_size for entry in entries)
    for what, size, most in ((_FILES, len(entries), MOST_FILES), (BYTES, unpacked, most_bytes)):
        if size > most:
            raise Refusal([TOO_LARGE.finding({"what": what, "size": size, "most": most}, file=path.name)])
    faults = [
        *((UNSAFE_NAME, entry.orig_filename) for entry in entries if not _is_portable(entry)),
        *((_NOT_PLAIN, entry.filename) for entry in entries if not _is_plain(entry)),
    ]
    faults = faults or [(_TWICE, name) for name in clashing(folded(e.filename) for e in entries if not e.is_dir())]
    if faults:
        raise Refusal(check.finding({"name": name[:200]}, file=path.name) for check, name in faults)


def is_relative_path(name: str) -> bool:
    parts = name.split("/")
    return (
        len(name.encode(errors="replace")) <= _MOST_NAME_BYTES
        and all(0 < len(part.encode(errors="replace")) <= _MOST_PART_BYTES for part in parts)
        and not {".", ".."} & set(parts)
    )


def _is_portable(entry: zipfile.ZipInfo) -> bool:
    names = {entry.filename.removesuffix("/"), entry.orig_filename.removesuffix("/")}
    return all(is_relative_path(name) and portable(name) == name for name in names)


def _is_plain(entry: zipfile.ZipInfo) -> bool:
    return (
        stat.S_IFMT(entry.external_attr >> 16) in (0, stat.S_IFREG, stat.S_IFDIR)
        and entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        and not entry.flag_bits & 1
        and not (entry.is_dir() and entry.file_size)
    )


def clashing(names: Iterable[str]) -> list[str]:
    """Those that come twice, or that are also the folder of another."""
    files: set[str] = set()
    clashes: set[str] = set()
    for name in names:
        (clashes if name in files else files).add(name)
    folders = {parent.as_posix() for name in files for parent in PurePosixPath(name).parents}
    return sorted(clashes | (files & folders))
