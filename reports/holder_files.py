"""Which of the holder's files a period's report reads."""

from pathlib import PurePosixPath, PureWindowsPath

from ..schema.findings import Check, Refusal
from ..schema.settings import Settings
from ..schema.text import Text

_OUTSIDE = Check(
    "report_file_outside",
    "error",
    Text('"{name}" is not inside the project folder.', '"{name}" no está dentro de la carpeta del proyecto.'),
    Text(
        'Copy the file into the project folder, and give its path from there, such as "report/logo.png".',
        'Copie el archivo a la carpeta del proyecto y escriba su ruta desde allí, como "informe/logo.png".',
    ),
)


def plain_path(name: str) -> str:
    """With forward slashes, and without a leading `./`."""
    return PurePosixPath(name.replace("\\", "/")).as_posix()


def named_files(settings: Settings, period_id: str) -> list[tuple[str, str]]:
    """Each setting that names a file, with the file's path."""
    report = settings.report
    named = [
        ("report.logo", report.logo),
        *((f"report.text.{part}", name) for part, name in report.text),
        *(("report.pictures", name) for name in report.pictures),
        ("report.html_template", report.html_template),
        ("report.pdf_template", report.pdf_template),
    ]
    files = [(key, plain_path(name.replace("{period}", period_id))) for key, name in named if name is not None]
    outside = [
        _OUTSIDE.in_settings(key, name=name)
        for key, name in files
        if PureWindowsPath(name).anchor or ".." in PurePosixPath(name).parts or "\0" in name
    ]
    if outside:
        raise Refusal(outside)
    return files


def report_files(settings: Settings, period_id: str) -> list[str]:
    """Paths relative to the project folder. Their contents come back as `Subject.attachments`."""
    return sorted({name for _, name in named_files(settings, period_id)})
