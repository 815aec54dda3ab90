"""The report's sections, in the order in which a verifier reads them."""

from collections.abc import Mapping
from dataclasses import replace

from ..schema.text import Text
from .document import Document, Section, Subject
from .holder_text import Passage
from .sections.boundaries import activities_section, boundaries_section
from .sections.calculation import calculation_section
from .sections.changes import changes_section
from .sections.compliance import compliance_section
from .sections.cover import cover_section
from .sections.first_page import first_page
from .sections.history import history_section
from .sections.inventory import forecast_section, gaps_section, monte_carlo_section
from .sections.maps import maps_section
from .sections.parameters import monitored_section, parameters_section
from .sections.plan import plan_sections
from .sections.plot_values import plot_values_section
from .sections.quality import corrections_section, findings_section
from .sections.review import review_section
from .sections.rulings import rulings_section
from .sections.sources import sources_section
from .sections.stocks import stocks_section
from .sections.summary import summary_section, waterfall
from .sections.uncertainty import discounts_section
from .trace_guide import TraceGuide


def assemble(subject: Subject, passages: Mapping[str, Passage]) -> Document:
    def opened(part: str, section: Section) -> Section:
        own = passages.get(part, Passage())
        return replace(
            section, blocks=[*own.blocks, *section.blocks], subsections=[*own.subsections, *section.subsections]
        )

    guide, changes = TraceGuide(subject.trace), changes_section(subject)
    data = _group(
        Text("Data and parameters", "Datos y parámetros"),
        plot_values_section(subject),
        gaps_section(subject),
        stocks_section(subject),
        cover_section(subject),
        parameters_section(guide),
        monitored_section(guide),
    )
    quality = _group(
        Text("Quality assurance and control", "Aseguramiento y control de la calidad"),
        *review_section(subject).subsections,
        replace(findings_section(subject), anchor="findings"),
        replace(corrections_section(subject), anchor="corrections"),
    )
    return Document(
        [*first_page(subject, changes), waterfall(subject.results)],
        [
            changes,
            opened("summary", summary_section(subject, guide)),
            opened("boundaries", boundaries_section(subject)),
            opened("activities", activities_section(subject)),
            opened("methods", data),
            maps_section(subject),
            calculation_section(guide),
            _group(Text("Uncertainty", "Incertidumbre"), discounts_section(guide), monte_carlo_section(subject)),
            opened("quality", quality),
            replace(compliance_section(subject), anchor="compliance"),
            *plan_sections(subject),
            forecast_section(subject),
            rulings_section(subject, guide),
            history_section(subject),
            sources_section(subject),
            opened("annex", Section(Text("Annex by the holder", "Anexo del titular"))),
        ],
    )


def _group(title: Text, *parts: Section | None) -> Section:
    return Section(title, subsections=[part for part in parts if part])
