"""report.pdf, set by typst. Whatever a template prints reaches typst as a string literal."""

import hashlib
import re
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import groupby
from pathlib import Path

import typst
from markupsafe import Markup

from ..schema.text import Text
from .column_widths import LONGEST_WORD_EM, width_em
from .layout import Image
from .lines import Line, printable
from .templating import TEMPLATES, Override, environment, fill

# The parts stay in a file of their own. typst's cache knows content by its place in the source, so that a backfill
# then sets only what differs from the period before.
_PARTS = "parts.typ"

# Every way to load a package, or to run text as code, needs one of these words.
_LOADERS = r"(?<![A-Za-z])(?:import|include|eval|std|plugin|preview)(?![A-Za-z])"
# typst reads \u{..} alike in strings and in markup, so a literal stays text wherever a template puts it.
_TO_ESCAPE = re.compile(rf"(?={_LOADERS}).|[\x00-\x1f!-+\-/:-@\[-`{{-~]")
_LONG_WORD = re.compile(r"[^ \n]{14,}")
_SPACE_IN_UNIT = re.compile(r"(?<=\bt) (?=C)|(?<=\d) (?=%|cm\b|ha\b)")
_LOADS_CODE = Text(
    'it may load no package or other code, and so may not hold the word "{word}".',
    'no puede cargar paquetes ni otro código, por lo que no puede contener la palabra "{word}".',
)


def _literal(text: str) -> str:
    return '"' + _TO_ESCAPE.sub(lambda found: f"\\u{{{ord(found[0]):x}}}", text) + '"'


def _breakable(word: re.Match[str]) -> str:
    """typst lets a word that is wider than its column run over the next one."""
    if width_em(word[0]) <= LONGEST_WORD_EM:
        return word[0]
    return "\N{ZERO WIDTH SPACE}".join(re.findall(r"[^/_.\-]{0,15}.", word[0]))


def _line(line: Line) -> str:
    """A string, or a call of `rich` in parts.typ."""
    # Only the page on screen has a place for each single value, which is what has a hint.
    alike = groupby(line.runs, lambda run: (run.styles, None if run.hint else run.target))
    pieces = []
    for (styles, target), runs in alike:
        words = _LONG_WORD.sub(_breakable, "".join(run.text for run in runs))
        text = _literal(_SPACE_IN_UNIT.sub("\N{NO-BREAK SPACE}", words))
        names = "".join(f'"{style}",' for style in styles)
        pieces.append(f"({text},({names}),{_write(target)})" if styles or target else text)
    code = pieces[0] if len(pieces) == 1 and pieces[0].startswith('"') else f"rich({','.join(pieces)})"
    return f"badge({_literal(line.badge)},{code})" if line.badge else code


def _file_name(image: Image) -> str:
    return f"{hashlib.sha256(image.content).hexdigest()}.{image.media_type.removeprefix('image/').partition('+')[0]}"


def _write(value: object) -> Markup:
    match value:
        case Line():
            return Markup(_line(value))
        case Image():
            return Markup(_literal(_file_name(value)))
        case None:
            return Markup("none")
        case bool() | int() | float():
            return Markup(str(value).lower())
    return Markup(_literal(printable(str(value))))


_JINJA = environment(_write)


@cache
def _fonts() -> typst.Fonts:
    """Only fonts that are installed with the program, so that every machine sets the same pages."""
    import matplotlib

    return typst.Fonts(include_system_fonts=False, font_paths=[Path(matplotlib.get_data_path(), "fonts", "ttf")])


def _images(value: object) -> Iterator[Image]:
    if isinstance(value, Image):
        yield value
    elif isinstance(value, Mapping):
        for key in ("logo", "image", "first_page", "sections", "blocks", "subsections"):
            yield from _images(value.get(key))
    elif isinstance(value, list):
        for item in value:
            yield from _images(item)


def write_pdf(context: Mapping[str, object], override: Override | None) -> bytes:
    source = fill(_JINJA, "report.typ.jinja", context, override)
    if override and (found := re.search(_LOADERS, source)):
        raise override.refusal(_LOADS_CODE.format(word=found[0]))
    with tempfile.TemporaryDirectory(prefix="landmrv-report-") as scratch:
        root = Path(scratch)
        for image in _images(context):
            (root / _file_name(image)).write_bytes(image.content)
        main = root / "report.typ"
        main.write_text(f'#import "{_PARTS}": *\n{source}', encoding="utf-8")
        shutil.copyfile(TEMPLATES / _PARTS, root / _PARTS)
        # No package can be found or stored under a path that is a file.
        compiler = typst.Compiler(main, root, _fonts(), True, package_path=main, package_cache_path=main)
        try:
            pdf = compiler.compile(format="pdf", timestamp=0, pdf_tags=False)
        except typst.TypstError as error:
            if override is None:
                raise
            raise override.refusal(error.message.replace(str(root.resolve()), "")[:300]) from error
    if not isinstance(pdf, bytes):
        raise TypeError("typst returned no PDF")
    return pdf
