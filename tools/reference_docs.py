"""Writes the reference pages of docs/ from the declarations. A test fails when they are out of date."""

import json
import typing
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import NoneType

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from landmrv.carbon.rulings import RULINGS, SUBJECTS
from landmrv.schema.columns import Column, Table
from landmrv.schema.settings import Settings
from landmrv.schema.tables import TABLES
from landmrv.tasks.package_texts import results_schema

DOCS = Path(__file__).resolve().parents[1] / "docs"

_GENERATED = "<!-- Written by `make docs` from {source}. Edit that, not this page. -->"
_INPUTS = """# Input tables

A table is a file in `inputs/` (`.csv`, `.tsv`, `.xlsx` or `.parquet`), a folder of files, or a sheet of any workbook,
named for the table in English or Spanish. [Reading files](reading.md) gives the forms that are accepted, and
`landmrv blank DIR TABLE` writes an empty sheet.

Every project needs `strata`. Restoration needs `plots` and its pools' records. Conservation needs `land_cover` (or
[maps](maps.md)), and plots or `factors`. The rest is optional.

Key columns are in **bold**, and together name a record. ✓ marks a column that every row must fill. Identifiers are
text, so `01` is not `1`. Percentages run from 0 to 100."""
_SETTINGS = """# Settings

These are the keys of `project.toml`. `[]` marks a list of tables, written `[[periods]]`, and `*` a name of your own.
An unknown key is refused."""
_RULINGS = """# Rulings

The four texts have misprints and leave steps open, and BCR0004 and BCR0007 are consultation drafts. landmrv follows the
printed text where it can be worked, and these rulings elsewhere. They are this project's reading, not BioCarbon's. Ids
never change, and each report lists the rulings that its figures rest on, for the verifier to accept. A new gap gets the
reading that yields fewer credits."""
_TYPE_NAMES = {"str": "text", "float": "number", "int": "whole number", "bool": "true or false"}


def _grid(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [headers, ["---"] * len(headers), *rows]
    return "\n".join(
        "| " + " | ".join(" ".join(cell.replace("|", "\\|").split()) for cell in line) + " |" for line in lines
    )


def _values(column: Column) -> str:
    if column.choices:
        return ", ".join(f"`{value}` ({column.choice_label(value).es})" for value in column.choices)
    limits = (("over", column.above), ("from", column.minimum), ("to", column.maximum))
    within = " ".join(f"{word} {limit:,.10g}" for word, limit in limits if limit is not None)
    return ", ".join(part for part in (column.unit or column.kind, within) if part)


def _table(table: Table) -> str:
    rows = [
        (
            (f"**`{column.name}`**" if column.name in table.key else f"`{column.name}`") + " ✓" * column.required,
            column.label.es,
            _values(column),
            column.description + (f" Blank is `{str(column.default).lower()}`." if column.default is not None else ""),
        )
        for column in table.columns
    ]
    grid = _grid(("Column", "Spanish", "Values", "Meaning"), rows)
    return f"## {table.name}\n\nSpanish: *{table.label.es}*. {table.description}\n\n{grid}"


def inputs_page() -> list[str]:
    index = " · ".join(f"[{name}](#{name})" for name in TABLES)
    return [_GENERATED.format(source="schema/tables"), _INPUTS, index, *map(_table, TABLES.values())]


def _is_model(kind: object) -> bool:
    return isinstance(kind, type) and issubclass(kind, BaseModel)


def _models(kind: object, suffix: str = "") -> Iterator[tuple[str, type[BaseModel]]]:
    """The sections within a type, each with what its key adds."""
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if _is_model(kind):
        yield suffix, typing.cast("type[BaseModel]", kind)
    elif origin is not typing.Literal:
        for part in parts[:1] if origin is typing.Annotated else parts:
            yield from _models(part, suffix + {tuple: "[]", dict: ".*"}.get(origin, ""))  # pyright: ignore


def _type_name(kind: object) -> str:
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin is typing.Literal:
        return ", ".join(f"`{part}`" for part in parts)
    if origin is typing.Annotated:
        return _type_name(parts[0])
    if origin is tuple:
        return f"list of {_type_name(parts[0])}"
    if origin is dict or _is_model(kind):
        return "table"
    if parts:
        return " or ".join(dict.fromkeys(_type_name(part) for part in parts if part is not NoneType))
    name = getattr(kind, "__name__", "")
    return _TYPE_NAMES.get(name, name)


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    return "" if field.default_factory or field.default in (None, ()) else f"`{json.dumps(field.default)}`"


def _keys(model: type[BaseModel], path: str, listed: dict[type[BaseModel], str]) -> Iterator[tuple[str, ...]]:
    for name, field in model.model_fields.items():
        key, nested = f"{path}.{name}", list(_models(field.annotation))
        alike = "".join(f" Its keys are those of `{listed[each]}`." for _, each in nested if each in listed)
        yield f"`{key}`", _type_name(field.annotation), _default(field), (field.description or "") + alike
        for suffix, each in nested:
            if each not in listed:
                listed[each] = key + suffix
                yield from _keys(each, key + suffix, listed)


def settings_page() -> list[str]:
    parts, listed = [_GENERATED.format(source="schema/settings"), _SETTINGS], {}
    for name, field in Settings.model_fields.items():
        for suffix, model in _models(field.annotation):
            model.model_rebuild()
            rows = list(_keys(model, name + suffix, listed))
            parts += [f"## {name}", "Required." if field.is_required() else "Optional."]
            parts.append(_grid(("Key", "Values", "Default", "Meaning"), rows))
    return parts


def rulings_page() -> list[str]:
    parts = [_GENERATED.format(source="carbon/rulings*.py"), _RULINGS]
    for letter, subject in SUBJECTS.items():
        parts.append(f"## {subject}")
        parts.append("\n".join(f"- **{name}** {text.en}" for name, text in RULINGS.items() if name[0] == letter))
    return parts


def pages() -> dict[str, str]:
    made = {"inputs.md": inputs_page(), "settings.md": settings_page(), "rulings.md": rulings_page()}
    written = {name: "\n\n".join(parts) + "\n" for name, parts in made.items()}
    return {**written, "results.schema.json": results_schema().decode()}


if __name__ == "__main__":
    for page_name, content in pages().items():
        (DOCS / page_name).write_text(content, encoding="utf-8")
