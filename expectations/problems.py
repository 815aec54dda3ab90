"""How a row returned by a check's query becomes a finding."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..schema.findings import Check, Finding, Severity
from ..schema.text import Text

_DID_YOU_MEAN = Text('Did you mean "{suggestion}"? {fix}', "¿Quiso decir «{suggestion}»? {fix}")
_CONFIRM = Text(
    '{fix} If it is right as it is, confirm it in project.toml: [[checks.accept]] with code = "{code}" and a reason.',
    '{fix} Si es correcto así, confírmelo en project.toml: [[checks.accept]] con code = "{code}" y un motivo (reason).',
)
_SAME_SOURCE = Text("row {other_row}", "la fila {other_row}")
_OTHER_SOURCE = Text("row {other_row} of another file or sheet", "la fila {other_row} de otro archivo u hoja")

CHECK_THE_FORM = Text(
    "Check it against the field form, and correct it.", "Compárelo con el formulario de campo y corríjalo."
)
CORRECT_OR_ACCEPT = Text(
    "Check it against the form: correct it, or accept the warning with a reason.",
    "Compárelo con el formulario: corríjalo o acepte la advertencia con un motivo.",
)

# Errors that rest on what is plausible, not on what is possible. The holder may confirm that the data are right.
CONFIRMABLE = frozenset({"column_unit", "carbon_as_fraction", "cover_far_over_stratum"})


@dataclass(frozen=True)
class Problem:
    code: str
    severity: Severity
    column: str | None
    """None where the query is run for several columns, or concerns the whole record."""
    message: Text
    fix: Text = CORRECT_OR_ACCEPT

    def finding(self, record: Mapping[str, Any], table: str, column: str | None, /, **values: object) -> Finding:
        if "other_row" in record:
            same = record["other_source_id"] == record["source_id"]
            values["other"] = (_SAME_SOURCE if same else _OTHER_SOURCE).format(other_row=record["other_row"])
        check = Check(self.code, self.severity, self.message, self.fix)
        found = check.on_record(record, table, self.column or column, **values)
        if record.get("suggestion") is not None:
            found = replace(found, fix=_DID_YOU_MEAN.format(suggestion=record["suggestion"], fix=found.fix))
        if self.code in CONFIRMABLE:
            found = replace(found, fix=_CONFIRM.format(fix=found.fix, code=self.code))
        return found
