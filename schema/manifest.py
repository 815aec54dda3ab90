"""manifest.json: what a version was made from, and how to tell that it is intact."""

import datetime as dt
from typing import Literal

from .model import Model
from .results import FORMAT_VERSION, Vintage
from .vocabulary import Status


class FinalOnRecord(Model):
    """An earlier final version of a period, whose credits stay on record (ruling V3)."""

    version: int
    vintages: list[Vintage]


class Manifest(Model):
    format: Literal[1] = FORMAT_VERSION
    project: str
    period: str
    version: int
    status: Status
    written_at: dt.datetime
    fingerprint: str
    """A digest of `dependencies`, `status` and this period's entry of `on_record`. It decides the version."""
    dependencies: dict[str, str]
    """A digest of each thing that the period depends on, such as `records.trees` or `settings.carbon`."""
    on_record: dict[str, FinalOnRecord]
    """For this period and earlier ones: the final version that the calculation was held against, if any."""
    vintages: list[Vintage]
    """As in results.json."""
    inputs: dict[str, str]
    """The SHA-256 of each file that was read, by its path in the project. Each is kept as `archive/<sha256>`."""
    software: dict[str, str]
    files: dict[str, str]
    """The SHA-256 of the version's other files."""
