"""How one version of a period differs from another."""

from typing import Literal

from .model import Model
from .text import Text
from .vocabulary import Status

Part = Literal["baseline", "project", "leakage", "removals", "discount", "fires", "water", "wetland_loss", "other"]


class Move(Model):
    before: float
    after: float
    moved: float

    @classmethod
    def between(cls, before: float, after: float) -> "Move":
        return cls(before=before + 0.0, after=after + 0.0, moved=after - before + 0.0)


class PartMove(Model):
    """What one part adds to the net. Emissions, leakage and discounts are negative."""

    activity: Literal["conservation", "restoration"] | None
    part: Part
    stratum: str | None
    """Blank for what is worked out over all strata together, as restoration's discount is."""
    pool: str | None
    """Pools that are estimated together are joined by `+`."""
    tco2e: Move


class VintageMove(Model):
    year: int
    credits_before: int
    credits_after: int


class ValueChange(Model):
    name: str
    """A column, or a setting's dotted key."""
    old: str | None
    new: str | None


class RecordPlace(Model):
    file: str
    sheet: str | None
    row: int


class RecordChange(Model):
    kind: Literal["added", "removed", "changed"]
    record: str
    """The key's values, joined by `/`."""
    before: RecordPlace | None
    after: RecordPlace | None
    values: list[ValueChange]
    """As used in the calculation: with corrections applied, in the declared units."""


class TableChanges(Model):
    table: str
    added: int
    removed: int
    changed: int
    records: list[RecordChange]
    """The first few of each kind, in key order. The counts cover all."""


class Changes(Model):
    period: str
    from_version: int
    from_status: Status
    to_version: int
    reasons: list[Text]
    net_tco2e: Move
    deficit_in_tco2e: Move
    deficit_tco2e: Move
    vintages: list[VintageMove]
    parts: list[PartMove]
    """Those that moved, largest first. Their moves add up to the net's."""
    inputs_compared: bool
    """False if a version's inputs could no longer be read, so that `settings` and `tables` are unknown."""
    settings: list[ValueChange]
    tables: list[TableChanges]
