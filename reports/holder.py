"""The holder's logo, text and templates, checked and read."""

import io
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field

from PIL import Image

from ..schema.findings import Check, Finding, Refusal
from ..schema.settings import Settings
from ..schema.text import Text
from .holder_files import named_files
from .holder_text import Passage, read_markdown
from .templating import Override, checked_override

_MOST_PICTURE_MB = 10
_MOST_MEGAPIXELS = 40
_MOST_TEXT_MB = 1

_MISSING = Check(
    "report_file_missing",
    "error",
    Text('The project folder has no file "{name}".', 'La carpeta del proyecto no tiene el archivo "{name}".'),
    Text("Add the file, or correct or remove the setting.", "Agregue el archivo, o corrija o quite el ajuste."),
)
_TOO_LARGE = Check(
    "report_file_large",
    "error",
    Text("The file is over the limit of {limit}.", "El archivo supera el límite de {limit}."),
    Text("Save a smaller version of it.", "Guarde una versión más pequeña."),
)
_NOT_A_PICTURE = Check(
    "report_picture_unreadable",
    "error",
    Text("This is not a whole PNG or JPEG picture.", "Esto no es una imagen PNG o JPEG completa."),
    Text("Export it again as PNG or JPEG.", "Expórtela de nuevo como PNG o JPEG."),
)
_NOT_TEXT = Check(
    "report_text_unreadable",
    "error",
    Text("This is not plain text in UTF-8.", "Esto no es texto plano en UTF-8."),
    Text("Save it from a text editor, choosing UTF-8.", "Guárdelo desde un editor de texto, con codificación UTF-8."),
)


@dataclass
class Holder:
    logo: bytes | None = None
    passages: dict[str, Passage] = field(default_factory=dict)
    """By their names in `[report.text]`."""
    html_template: Override | None = None
    pdf_template: Override | None = None


def read_holder(settings: Settings, period_id: str, attachments: Mapping[str, bytes]) -> Holder:
    """Refuses with the faults of all the files at once."""
    holder, findings = Holder(), []
    files = named_files(settings, period_id)
    pictures = {name: attachments.get(name, b"") for key, name in files if key == "report.pictures"}
    for key, name in files:
        if name not in attachments:
            findings.append(_MISSING.in_settings(key, name=name))
            continue
        content = attachments[name]
        try:
            if key == "report.logo":
                holder.logo = _picture(content, name)
            elif key == "report.pictures":
                _picture(content, name)
            elif key == "report.html_template":
                holder.html_template = checked_override(_text(content, name), name)
            elif key == "report.pdf_template":
                holder.pdf_template = checked_override(_text(content, name), name)
            else:
                holder.passages[key.rpartition(".")[2]] = read_markdown(_text(content, name), name, pictures)
        except Refusal as refusal:
            findings += refusal.findings
    if findings:
        raise Refusal(findings)
    return holder


def check_report_files(settings: Settings, period_id: str, attachments: Mapping[str, bytes]) -> list[Finding]:
    try:
        read_holder(settings, period_id, attachments)
    except Refusal as refusal:
        return refusal.findings
    return []


def _within(size: int, most: int, unit: str, name: str) -> None:
    if size > most * 1_000_000:
        raise Refusal([_TOO_LARGE.finding({"limit": f"{most} {unit}"}, file=name)])


def _picture(content: bytes, name: str) -> bytes:
    _within(len(content), _MOST_PICTURE_MB, "MB", name)
    try:
        with warnings.catch_warnings(action="ignore"):
            with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as picture:
                _within(picture.width * picture.height, _MOST_MEGAPIXELS, "Mpx", name)
                picture.verify()
            # `verify` checks the file's sums and spends it; only `load` meets a picture that was cut short.
            with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as picture:
                picture.load()
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
        raise Refusal([_NOT_A_PICTURE.finding(file=name)]) from error
    return content


def _text(content: bytes, name: str) -> str:
    _within(len(content), _MOST_TEXT_MB, "MB", name)
    if b"\0" in content:
        raise Refusal([_NOT_TEXT.finding(file=name)])
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise Refusal([_NOT_TEXT.finding(file=name, row=error.object.count(b"\n", 0, error.start) + 1)]) from error
