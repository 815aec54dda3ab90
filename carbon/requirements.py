"""Refusals for what a step needs and the inputs lack."""

from typing import Any

from ..schema.findings import Check, Refusal
from ..schema.text import Text
from .ledger import Record

_BLANK_CELL = Check(
    "value_needed",
    "error",
    Text("This cell is blank, and {purpose} needs it.", "Esta celda está vacía, y se necesita para {purpose}."),
    Text("Fill in {needed}.", "Complete {needed}."),
)
_BLANK_SETTING = Check(
    "setting_needed",
    "error",
    Text("This is not set, and {purpose} needs it.", "No está definido, y se necesita para {purpose}."),
    Text("Add {needed} to project.toml.", "Agregue {needed} a project.toml."),
)


def require_cells(table: str, record: Record, purpose: Text, *columns: str) -> None:
    blank = [column for column in columns if record[column] is None]
    if blank:
        raise Refusal(_BLANK_CELL.on_record(record, table, column, purpose=purpose, needed=column) for column in blank)


def required_setting(key: str, value: Any, purpose: Text) -> Any:
    if value is None:
        raise Refusal([_BLANK_SETTING.in_settings(key, purpose=purpose, needed=key)])
    return value
