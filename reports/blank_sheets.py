"""Empty input sheets for a field team to fill."""

import csv
import io
from collections.abc import Sequence

import xlsxwriter

from ..schema.columns import Column, Table
from ..schema.text import Language, Text

_LAST_ROW = 1_048_575
_MAX_HINT_CHARACTERS = 255
# Text cells keep `01` from becoming 1, and `3-4` from becoming a date.
_NUMBER_FORMATS = {"text": "@", "date": "yyyy-mm-dd"}
_NEEDED = Text("Needed in every row.", "Obligatoria en todas las filas.")
_OPTIONAL = Text("Optional.", "Opcional.")


def blank_csv(headers: Sequence[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(headers)
    # Excel needs the byte-order mark to read accents.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def blank_workbook(table: Table, headers: Sequence[str], language: Language) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet(table.label.es if language == "es" else table.name)
        needed = book.add_format({"bold": True, "font_color": "white", "bg_color": "#1f5c45"})
        optional = book.add_format({"bg_color": "#e3ede8"})
        for index, (column, header) in enumerate(zip(table.columns, headers, strict=True)):
            cells = book.add_format({"num_format": _NUMBER_FORMATS.get(column.kind, "General")})
            sheet.set_column(index, index, max(13, len(header) + 3), cells)
            sheet.write_string(0, index, header, needed if column.required else optional)
            sheet.data_validation(0, index, 0, index, {"validate": "any", "input_message": _hint(column, language)})
            choices = [column.choice_label(value).of(language) for value in column.choices]
            if choices and len(",".join(choices)) <= _MAX_HINT_CHARACTERS:
                rule = {"validate": "list", "source": choices, "error_type": "warning"}
                sheet.data_validation(1, index, _LAST_ROW, index, rule)
        sheet.freeze_panes(1, 0)
    return content.getvalue()


def _hint(column: Column, language: Language) -> str:
    need = (_NEEDED if column.required else _OPTIONAL).of(language)
    description = column.description.replace("`", "") if language == "en" else ""
    return f"{need} {description}".strip()[:_MAX_HINT_CHARACTERS]
