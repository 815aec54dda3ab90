"""package.json, and what `landmrv verify` answers."""

from typing import Any, Literal

from .manifest import FinalOnRecord
from .model import Model
from .results import Vintage
from .text import Text
from .vocabulary import Status

PACKAGE_FORMAT = 1


class PackageInfo(Model):
    format: Literal[1] = PACKAGE_FORMAT
    project: str
    period: str
    version: int
    status: Status
    software: dict[str, str]
    """What made the zip. What made the version is in its manifest."""


class Difference(Model):
    code: str
    file: str
    """Its name in the zip."""
    field: str | None = None
    message: Text
    packaged: Any = None
    expected: Any = None


class Verification(Model):
    verified: bool
    digest: str
    """The SHA-256 of SHA256SUMS."""
    project: str | None = None
    period: str | None = None
    version: int | None = None
    status: Status | None = None
    vintages: list[Vintage] | None = None
    """As recomputed."""
    on_record: dict[str, FinalOnRecord] | None = None
    """Earlier final versions, taken from the package: only the registry knows if the list is whole."""
    report_compared: bool
    """The report and the workbook were compared whole with the recomputed ones."""
    differences: list[Difference]
    checked: list[Text]
    not_checked: list[Text]
    cautions: list[Text]
