"""The content model as plain, numbered data in one language: all that a template is given."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, assert_never

from ..schema.text import Language, Text
from . import document as model
from .charts import draw_svg
from .column_widths import fit_columns
from .formats import figure
from .lines import Line, line_of, printable

MOST_ROWS = 1000
# Past these, a screen scrolls the table, and folds the equation's other uses away.
ROWS_ON_SCREEN = 25
WORKINGS_SHOWN = 36
_PHONE_EM = 27
# A table or equation within both limits is kept on one page. A larger one could run off the foot of it.
_KEPT_ROWS, _KEPT_LETTERS = 6, 1200

_TABLE = Text("Table {number}", "Tabla {number}")
_FIGURE = Text("Figure {number}", "Figura {number}")
_ROWS_CUT = Text(
    "Only the first {shown} of {count} rows are shown.", "Solo se muestran las primeras {shown} de {count} filas."
)
_MORE_WORKINGS = Text("{count} more", "{count} más")

Laid = dict[str, Any]


@dataclass(frozen=True)
class Image:
    content: bytes
    media_type: str


def picture_image(content: bytes) -> Image:
    return Image(content, "image/png" if content.startswith(b"\x89PNG") else "image/jpeg")


def with_content(sections: Iterable[model.Section | None]) -> list[model.Section]:
    """Without the sections and tables that have nothing to say."""
    kept = []
    for section in filter(None, sections):
        blocks = [block for block in section.blocks if not _is_empty(block)]
        subsections = with_content(section.subsections)
        if blocks or subsections:
            kept.append(model.Section(section.title, blocks, subsections, section.anchor))
    return kept


def _is_empty(block: model.Block) -> bool:
    if isinstance(block, model.Bullets):
        return not block.items
    return isinstance(block, model.Grid | model.Facts) and not block.rows


def _is_small(rows: Sequence[Sequence[Line]]) -> bool:
    return len(rows) <= _KEPT_ROWS and sum(len(str(line)) for row in rows for line in row) <= _KEPT_LETTERS


def _anchors(sections: Sequence[model.Section]) -> Iterator[str | None]:
    for section in sections:
        yield section.anchor
        yield from _anchors(section.subsections)
        for block in section.blocks:
            if isinstance(block, model.Grid):
                yield from (anchor for anchors in block.row_anchors[:MOST_ROWS] for anchor in anchors)
            elif isinstance(block, model.Equation):
                yield block.anchor
                yield from (working.anchor for form in block.forms for working in form.workings)


class Layout:
    def __init__(self, document: model.Document, language: Language) -> None:
        sections = with_content(document.sections)
        self._language: Language = language
        self._anchors = set(filter(None, _anchors(sections)))
        self.linked: set[str] = set()
        """The anchors that the PDF leads to. It has no place for each single value, as the screen has."""
        self._counts = {_TABLE: 0, _FIGURE: 0}
        self.first_page = [self._block(block) for block in document.first_page if not _is_empty(block)]
        self.sections = self._sections(sections, ())

    def line(self, cell: model.Cell) -> Line:
        line = line_of(cell, self._language, self._anchors)
        self.linked.update(run.target for run in line.runs if run.target and not run.hint)
        return line

    def _label(self, kind: Text) -> Line:
        self._counts[kind] += 1
        return self.line(kind.format(number=self._counts[kind]))

    def _sections(self, sections: Sequence[model.Section], above: tuple[int, ...]) -> list[Laid]:
        laid = []
        for position, section in enumerate(sections, 1):
            number = ".".join(map(str, (*above, position)))
            laid.append(
                {
                    "number": number,
                    "level": len(above) + 1,
                    "title": self.line(section.title),
                    "anchor": section.anchor or f"section-{number.replace('.', '-')}",
                    "blocks": [self._block(block) for block in section.blocks],
                    "subsections": self._sections(section.subsections, (*above, position)),
                }
            )
        return laid

    def _block(self, block: model.Block) -> Laid:
        match block:
            case model.Rich():
                return {"kind": "lead", "words": self.line(block)}
            case model.Paragraph():
                return {"kind": "paragraph", "words": self.line(block.words), "tone": block.tone}
            case model.Bullets():
                return self._bullets(block)
            case model.Facts():
                return {"kind": "facts", "rows": self._pairs(block.rows)}
            case model.Headline():
                return {"kind": "headline", "rows": self._pairs(block.figures)}
            case model.Listing():
                return {"kind": "listing", "text": printable(block.text)}
            case model.Grid():
                return self._grid(block)
            case model.Equation():
                return self._equation(block)
            case model.Chart():
                return self._figure("chart", block, Image(draw_svg(block, self._language).encode(), "image/svg+xml"))
            case model.Picture():
                return self._figure("picture", block, picture_image(block.content))
        assert_never(block)

    def _pairs(self, pairs: Sequence[tuple[model.Words, model.Cell]]) -> list[tuple[Line, Line]]:
        return [(self.line(label), self.line(value)) for label, value in pairs]

    def _figure(self, kind: str, block: model.Chart | model.Picture, image: Image) -> Laid:
        return {"kind": kind, "label": self._label(_FIGURE), "caption": self.line(block.caption), "image": image}

    def _bullets(self, bullets: model.Bullets) -> Laid:
        entries: list[Laid] = []
        for item in bullets.items:
            if not isinstance(item, model.Bullets):
                entries.append({"words": self.line(item), "lists": []})
            elif entries:
                entries[-1]["lists"].append(self._bullets(item))
            else:
                entries.append({"words": Line(()), "lists": [self._bullets(item)]})
        return {"kind": "bullets", "entries": entries, "first_number": bullets.first_number}

    def _grid(self, grid: model.Grid) -> Laid:
        shown = grid.rows[:MOST_ROWS]
        headers = [self.line(header) for header in grid.headers]
        rows = [[self.line(cell) for cell in row] for row in shown]
        total = [self.line(cell) for cell in grid.total] if grid.total else None
        notes = [self.line(grid.note)] if grid.note else []
        if len(grid.rows) > MOST_ROWS:
            cut = _ROWS_CUT.format(shown=figure(MOST_ROWS, 0), count=figure(len(grid.rows), 0))
            notes.insert(0, self.line(cut))
        fit = fit_columns(headers, [*rows, total] if total else rows)
        caption = self.line(grid.caption)
        return {
            "kind": "grid",
            "label": self._label(_TABLE) if str(caption) else None,
            "caption": caption,
            "headers": headers,
            "numeric": [any(isinstance(cell, model.Number) for cell in column) for column in zip(*shown, strict=True)],
            "rows": list(zip(rows, grid.row_anchors or [()] * len(rows), strict=False)),
            "total": total,
            "notes": notes,
            "shares": fit.shares,
            "type_scale": fit.type_scale,
            "wide": fit.comfortable_em > _PHONE_EM,
            "small": _is_small(rows),
            "long": len(rows) > ROWS_ON_SCREEN,
        }

    def _equation(self, equation: model.Equation) -> Laid:
        forms = []
        for form in equation.forms:
            workings = [
                (self.line(working.scope), self.line(working.values), self.line(working.result), working.anchor)
                for working in form.workings
            ]
            shown = len(workings) if len(workings) <= WORKINGS_SHOWN else WORKINGS_SHOWN // 4
            forms.append(
                {
                    "symbols": self.line(form.symbols),
                    "scoped": any(str(scope) for scope, *_ in workings),
                    "shown": workings[:shown],
                    "folded": workings[shown:],
                    "more": self.line(_MORE_WORKINGS.format(count=figure(len(workings) - shown, 0))),
                }
            )
        return {
            "kind": "equation",
            "anchor": equation.anchor,
            "number": equation.number,
            "title": self.line(equation.title),
            "reference": self.line(equation.reference),
            "forms": forms,
            "small": _is_small([working[:3] for form in forms for working in form["shown"]]),
            "legend": self.line(equation.legend),
        }
