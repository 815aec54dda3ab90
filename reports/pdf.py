"""report.pdf, set by typst. Whatever a template prints reaches typst as a string literal."""

import hashlib
import re
import tempfile
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

import typst
from markupsafe import Markup

from ..schema.text import Text
from .column_widths import LONGEST_WORD_EM, width_em
from .document import Style
from .layout import Image
from .lines import Line, Run, printable
from .templating import Override, environment, fill

_FUNCTIONS: dict[Style, str] = {
    "strong": "strong",
    "emphasis": "emph",
    "code": "mono",
    "subscript": "sub",
    "superscript": "super",
    "quiet": "quiet",
}

# Every way to load a package, or to run text as code, needs one of these words.
_LOADERS = r"(?<![A-Za-z])(?:import|include|eval|std|plugin|preview)(?![A-Za-z])"
# typst reads \u{..} alike in strings and in markup, so a literal stays text wherever a template puts it.
_TO_ESCAPE = re.compile(rf"(?={_LOADERS}).|[\x00-\x1f!-+\-/:-@\[-`{{-~]")
_LONG_WORD = re.compile(r"[^ \n]{14,}")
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


def _run(run: Run) -> str:
    code = _literal(_LONG_WORD.sub(_breakable, run.text))
    for style in run.styles:
        code = f"{_FUNCTIONS[style]}({code})"
    # Only the page on screen has a place for each single figure.
    return f"go({_literal(run.target)},{code})" if run.target and not run.hint else code


def _file_name(image: Image) -> str:
    return f"{hashlib.sha256(image.content).hexdigest()}.{image.media_type.removeprefix('image/').partition('+')[0]}"


def _write(value: object) -> Markup:
    match value:
        case Line():
            parts = [_run(run) for run in value.runs] or ['""']
            code = parts[0] if len(parts) == 1 else "{" + ";".join(parts) + "}"
            return Markup(f"badge({_literal(value.badge)},{code})" if value.badge else code)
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
        main.write_text(source, encoding="utf-8")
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
