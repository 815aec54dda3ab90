"""report.html: one file, with no script and no outside request."""

import base64
import re
from collections.abc import Mapping
from html import escape
from html.parser import HTMLParser

from markupsafe import Markup

from ..schema.text import Text
from .document import Style
from .layout import Image
from .lines import Line, Run, printable
from .templating import Override, environment, fill

_TAGS: dict[Style, str] = {
    "strong": "strong",
    "emphasis": "i",
    "code": "code",
    "subscript": "sub",
    "superscript": "sup",
    "quiet": "small",
}

_LONG_WORD = re.compile(r"\S{25}")

_ACTIVE_TAGS = {"script", "link", "iframe", "frame", "object", "embed", "base", "form", "meta"}
_LOADING_ATTRIBUTES = {"src", "srcset", "poster", "background", "ping", "href", "xlink:href"}
_LOADING_CSS = re.compile(r"@import|url\((?!\s*['\"]?(?:data:|#))", re.IGNORECASE)
_NOT_SELF_CONTAINED = Text(
    "the report must be one file with no script or outside request, and it has {found}.",
    "el informe debe ser un solo archivo, sin scripts ni solicitudes externas, y contiene {found}.",
)


def _run(run: Run) -> str:
    html = escape(run.text).replace("\n", "<br>")
    if _LONG_WORD.search(run.text):
        html = f'<span class="breakable">{html}</span>'
    for style in run.styles:
        html = f"<{_TAGS[style]}>{html}</{_TAGS[style]}>"
    hint = f' title="{escape(run.hint)}"' if run.hint else ""
    if run.target:
        return f'<a href="#{escape(run.target)}"{hint}>{html}</a>'
    return f"<span{hint}>{html}</span>" if hint else html


def _write(value: object) -> Markup:
    match value:
        case Line():
            html = "".join(map(_run, value.runs))
            return Markup(f'<span class="badge {value.badge}">{html}</span>' if value.badge else html)
        case Image():
            return Markup(f"data:{value.media_type};base64,{base64.b64encode(value.content).decode()}")
    return Markup(escape(printable(str(value))))


_JINJA = environment(_write)


class _OutsideParts(HTMLParser):
    """What a page would run or fetch. Its security policy stops these too, but without a word to the holder."""

    def __init__(self) -> None:
        super().__init__()
        self.found: list[str] = []
        self._is_open = False
        self._in_style = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._in_style = tag == "style"
        if tag in _ACTIVE_TAGS and self._is_open:
            self.found.append(f"<{tag}>")
        # The page's own <meta> tags come before its title, and an override's text after it.
        self._is_open |= tag == "title"
        for name, value in attrs:
            allowed = ("#", "https:", "http:", "mailto:") if (tag, name) == ("a", "href") else ("#", "data:")
            loads = name in _LOADING_ATTRIBUTES and not (value or "").startswith(allowed)
            if loads or name.startswith("on") or (name == "style" and _LOADING_CSS.search(value or "")):
                self.found.append(f"<{tag} {name}>")

    def handle_endtag(self, tag: str) -> None:
        self._in_style = False

    def handle_data(self, data: str) -> None:
        if self._in_style:
            self.found += _LOADING_CSS.findall(data)


def write_html(context: Mapping[str, object], override: Override | None) -> bytes:
    page = fill(_JINJA, "report.html.jinja", context, override)
    if override:
        outside = _OutsideParts()
        outside.feed(page)
        if outside.found:
            raise override.refusal(_NOT_SELF_CONTAINED.format(found=outside.found[0]))
    return page.encode()
