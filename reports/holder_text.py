"""The holder's Markdown, read into the content model. HTML in it stays text, and nothing is fetched."""

import posixpath
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from ..schema.findings import Check, Refusal
from ..schema.text import Text
from .document import Block, Bullets, Grid, Listing, Paragraph, Picture, Rich, Section, Span, Style, Words
from .holder_files import plain_path

_STYLES: dict[str, Style] = {"strong": "strong", "em": "emphasis", "code_inline": "code"}
_MOST_COLUMNS = 12
# markdown-it drops what is nested deeper than its own limit, so this one comes first.
_DEEPEST = 16

_UNLISTED_PICTURE = Check(
    "report_picture_unlisted",
    "error",
    Text('The picture "{name}" is not in report.pictures.', 'La imagen "{name}" no está en report.pictures.'),
    Text(
        "Save it in the project folder as a PNG or JPEG, and list it in project.toml. Pictures are never downloaded.",
        "Guárdela en la carpeta del proyecto como PNG o JPEG y anótela en project.toml. No se descargan imágenes.",
    ),
)
_MISPLACED = Check(
    "report_text_misplaced",
    "error",
    Text(
        "The report cannot show a picture, table or heading inside a list, table or heading, nor nesting this deep.",
        "El informe no puede mostrar una imagen, tabla o título dentro de una lista, tabla o título, "
        "ni tantos niveles anidados.",
    ),
    Text("Give it a paragraph of its own.", "Póngalo en un párrafo aparte."),
)
_TOO_WIDE = Check(
    "report_table_wide",
    "error",
    Text("A table of {count} columns does not fit a page.", "Una tabla de {count} columnas no cabe en una página."),
    Text("Split it into tables of at most {most} columns.", "Divídala en tablas de {most} columnas como máximo."),
)


@dataclass
class Passage:
    """What comes before the first heading, and the headed parts after it."""

    blocks: list[Block] = field(default_factory=list)
    subsections: list[Section] = field(default_factory=list)


def read_markdown(text: str, file: str, pictures: Mapping[str, bytes]) -> Passage:
    tokens = MarkdownIt("commonmark", {"html": False}).enable("table").parse(text)
    for token in tokens:
        if token.level > _DEEPEST and token.map:
            raise Refusal([_MISPLACED.finding(file=file, row=token.map[0] + 1)])
    reader = _Reader(file, pictures)
    open_parts = [(0, Passage())]
    for node in SyntaxTreeNode(tokens).children:
        if node.type != "heading":
            open_parts[-1][1].blocks.extend(reader.blocks(node))
            continue
        level, part = int(node.tag[1]), Passage()
        while open_parts[-1][0] >= level:
            open_parts.pop()
        open_parts[-1][1].subsections.append(Section(reader.words(node), part.blocks, part.subsections))
        open_parts.append((level, part))
    return open_parts[0][1]


@dataclass(frozen=True)
class _Reader:
    file: str
    pictures: Mapping[str, bytes]

    def _refusal(self, check: Check, node: SyntaxTreeNode, **values: object) -> Refusal:
        while node.map is None and node.parent is not None and not node.parent.is_root:
            node = node.parent
        return Refusal([check.finding(values, file=self.file, row=node.map[0] + 1 if node.map else None)])

    def blocks(self, node: SyntaxTreeNode) -> Iterator[Block]:
        match node.type:
            case "paragraph" | "heading":
                yield from self._paragraph(node.children[0].children)
            case "bullet_list" | "ordered_list":
                yield self._list(node)
            case "fence" | "code_block":
                yield Listing(node.content.rstrip("\n"))
            case "table":
                yield self._table(node)
            case "blockquote":
                for child in node.children:
                    yield from self.blocks(child)

    def _paragraph(self, nodes: Sequence[SyntaxTreeNode]) -> Iterator[Block]:
        spans: list[Span] = []
        for node in [*nodes, None]:
            if node is not None and node.type != "image":
                spans.extend(self._spans(node, ()))
                continue
            if any(str(span.words).strip() for span in spans):
                yield Paragraph(Rich(spans))
            spans = []
            if node is not None:
                yield self._picture(node)

    def _picture(self, node: SyntaxTreeNode) -> Picture:
        name = unquote(str(node.attrs["src"]))
        beside = posixpath.normpath(posixpath.join(posixpath.dirname(self.file), plain_path(name)))
        for path in (beside, plain_path(name)):
            if path in self.pictures:
                return Picture(self.words(node), self.pictures[path])
        raise self._refusal(_UNLISTED_PICTURE, node, name=name[:200])

    def _list(self, node: SyntaxTreeNode) -> Bullets:
        items: list[Words | Bullets] = []
        for item in node.children:
            spans: list[Span] = []
            lists: list[Bullets] = []
            for block in (block for child in item.children for block in self.blocks(child)):
                if isinstance(block, Bullets):
                    lists.append(block)
                elif isinstance(block, Paragraph) and isinstance(block.words, Rich):
                    spans += [Span("\n"), *block.words.spans]
                elif isinstance(block, Listing):
                    spans += [Span("\n"), Span(block.text, ("code",))]
                else:
                    raise self._refusal(_MISPLACED, item)
            items += [Rich(spans[1:]), *lists]
        return Bullets(items, int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None)

    def _table(self, node: SyntaxTreeNode) -> Grid:
        headers, *rows = [
            [self.words(cell) for cell in row.children] for part in node.children for row in part.children
        ]
        if len(headers) > _MOST_COLUMNS:
            raise self._refusal(_TOO_WIDE, node, count=len(headers), most=_MOST_COLUMNS)
        return Grid("", headers, rows)

    def words(self, node: SyntaxTreeNode) -> Rich:
        return Rich([span for child in node.children for span in self._spans(child, ())])

    def _spans(self, node: SyntaxTreeNode, styles: tuple[Style, ...]) -> Iterator[Span]:
        if node.type == "image":
            raise self._refusal(_MISPLACED, node)
        if node.type in _STYLES and _STYLES[node.type] not in styles:
            styles = (*styles, _STYLES[node.type])
        if node.type in ("softbreak", "hardbreak"):
            yield Span(" " if node.type == "softbreak" else "\n")
        elif node.type in ("text", "text_special", "code_inline"):
            yield Span(node.content, styles)
        for child in node.children:
            yield from self._spans(child, styles)
        if node.type == "link" and node.markup != "autolink":
            yield Span(f" ({unquote(str(node.attrs['href']))})", ("quiet",))
