"""The report's sections, in the order in which a verifier reads them."""

from collections.abc import Mapping
from dataclasses import replace

from ..schema.text import Text
from .document import Document, Section, Subject
from .holder_text import Passage
from .sections.boundaries import activities_section, boundaries_section
from .sections.cover import cover_section
from .sections.first_page import first_page
from .sections.history import history_section
from .sections.sources import sources_section
from .sections.stocks import stocks_section
from .sections.summary import summary_section


def assemble(subject: Subject, passages: Mapping[str, Passage]) -> Document:
    def opened(part: str, section: Section) -> Section:
        passage = passages.get(part, Passage())
        return replace(
            section, blocks=[*passage.blocks, *section.blocks], subsections=[*passage.subsections, *section.subsections]
        )

    data = _group(Text("Data and parameters", "Datos y parámetros"), stocks_section(subject), cover_section(subject))
    return Document(
        first_page(subject),
        [
            opened("summary", summary_section(subject, {})),
            opened("boundaries", boundaries_section(subject)),
            opened("activities", activities_section(subject)),
            opened("methods", data),
            opened("quality", _group(Text("Quality assurance and control", "Aseguramiento y control de la calidad"))),
            history_section(subject),
            sources_section(subject),
            opened("annex", Section(Text("Annex by the holder", "Anexo del titular"))),
        ],
    )


def _group(title: Text, *parts: Section | None) -> Section:
    return Section(title, subsections=[part for part in parts if part])
