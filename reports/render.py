"""A period's monitoring report, as HTML and as PDF."""

from ..schema.text import Text
from .contents import assemble
from .document import Document, Subject
from .formats import long_date
from .holder import Holder, read_holder
from .layout import Layout, picture_image
from .pdf import write_pdf
from .sections.first_page import STATUS
from .web_page import write_html

_WORDS = {
    "title": Text("Monitoring report", "Informe de monitoreo"),
    "contents": Text("Contents", "Contenido"),
    "page": Text("Page", "Página"),
    "of": Text("of", "de"),
    "draft": Text("Draft: not for issuance", "Borrador: no apto para emisión"),
    "likewise": Text("In the same way:", "Del mismo modo:"),
    "notice": Text(
        "Made with landmrv, which is not affiliated with BioCarbon. This is not BioCarbon's official template. "
        "Credits are as calculated: only the registry issues them, after verification.",
        "Elaborado con landmrv, que no está afiliado a BioCarbon. Este no es el formato oficial de BioCarbon. "
        "Los créditos son los calculados: solo el registro los emite, tras la verificación.",
    ),
}
_PERIOD = Text("Period {period}: {start} to {end}", "Periodo {period}: del {start} al {end}")
_EDITION = Text("{period}, version {version}", "{period}, versión {version}")


def render_report(subject: Subject) -> dict[str, bytes]:
    """Each file's name and content. Raises `Refusal` if one of the holder's files cannot be used."""
    holder = read_holder(subject.settings, subject.results.period, subject.attachments)
    return render_document(assemble(subject, holder.passages), subject, holder)


def render_document(document: Document, subject: Subject, holder: Holder) -> dict[str, bytes]:
    results, language = subject.results, subject.settings.project.language
    layout = Layout(document, language)
    words = {
        **_WORDS,
        "name": results.name,
        "status": STATUS[results.status],
        "period": _PERIOD.format(period=results.period, start=long_date(results.start), end=long_date(results.end)),
        "edition": _EDITION.format(period=results.period, version=results.version),
    }
    context = {
        "language": language,
        "paper": subject.settings.report.paper,
        "is_draft": results.status == "draft",
        "words": {name: layout.line(phrase) for name, phrase in words.items()},
        "logo": picture_image(holder.logo) if holder.logo else None,
        "first_page": layout.first_page,
        "sections": layout.sections,
        "linked": layout.linked,
        "results": results.model_dump(mode="json") if holder.html_template or holder.pdf_template else {},
    }
    return {
        "report.html": write_html(context, holder.html_template),
        "report.pdf": write_pdf(context, holder.pdf_template),
    }
