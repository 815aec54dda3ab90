"""Jinja for both formats. A holder's override runs in the sandbox, and can only replace named blocks."""

import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from jinja2 import FunctionLoader, StrictUndefined, TemplateSyntaxError, nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from ..schema.findings import Check, Refusal
from ..schema.text import Text

TEMPLATES = Path(__file__).with_name("templates")
BLOCKS = ("style", "masthead", "first_page", "sections", "closing")

_BROKEN = Check(
    "report_template_broken",
    "error",
    Text("The template cannot be used: {reason}", "La plantilla no se puede usar: {reason}"),
    Text(
        "Correct it (see docs/report.md), or remove its setting from [report].",
        "Corríjala (vea docs/report.md) o quite su ajuste de [report].",
    ),
)
_ONLY_BLOCKS = Text(
    "it may hold only these blocks, and may load no other template: {blocks}.",
    "solo puede contener estos bloques, y no puede cargar otra plantilla: {blocks}.",
).format(blocks=BLOCKS)


@dataclass(frozen=True)
class Override:
    file: str
    source: str

    def refusal(self, reason: Text | str, line: int | None = None) -> Refusal:
        return Refusal([_BROKEN.finding({"reason": reason}, file=self.file, row=line)])


def environment(write: Callable[[object], Markup]) -> ImmutableSandboxedEnvironment:
    """`write` turns whatever a template prints into the format's own escaped form."""
    jinja = ImmutableSandboxedEnvironment(
        loader=FunctionLoader(lambda name: ((TEMPLATES / name).read_text(encoding="utf-8"), name, None)),
        autoescape=True,
        finalize=lambda value: value if isinstance(value, Markup) else write(value),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    # The same subject must give the same bytes.
    del jinja.filters["random"], jinja.globals["lipsum"]
    return jinja


def checked_override(source: str, file: str) -> Override:
    override = Override(file, source)
    try:
        tree = ImmutableSandboxedEnvironment().parse(source)
    except TemplateSyntaxError as error:
        raise override.refusal(error.message or "", error.lineno) from error
    except RecursionError as error:
        raise override.refusal(_ONLY_BLOCKS) from error
    strays = [
        *(node for node in tree.body if not isinstance(node, nodes.Block) and not _is_blank(node)),
        *(block for block in tree.find_all(nodes.Block) if block.name not in BLOCKS),
        *tree.find_all((nodes.Extends, nodes.Include, nodes.Import, nodes.FromImport)),
    ]
    if strays:
        raise override.refusal(_ONLY_BLOCKS, strays[0].lineno)
    return override


def _is_blank(node: nodes.Node) -> bool:
    return isinstance(node, nodes.Output) and all(
        isinstance(part, nodes.TemplateData) and not part.data.strip() for part in node.nodes
    )


def fill(
    jinja: ImmutableSandboxedEnvironment, template: str, context: Mapping[str, object], override: Override | None
) -> str:
    if override is None:
        return jinja.get_template(template).render(context)
    try:
        return jinja.from_string(f'{{% extends "{template}" %}}{override.source}').render(context)
    except Exception as error:  # An override's own expressions can raise anything.
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == "<template>"]
        line = error.lineno if isinstance(error, TemplateSyntaxError) else next(reversed(lines), None)
        raise override.refusal(str(error)[:300], line) from error
