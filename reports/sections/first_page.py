"""The first page: which project and period, how many credits, draft or final, and what is open."""

from collections.abc import Sequence

from ...schema.results import Results, Vintage
from ...schema.text import Text
from ...schema.vocabulary import Methodology, Status
from ..document import (
    Badge,
    Block,
    Bullets,
    Cell,
    Facts,
    Grid,
    Headline,
    Number,
    Paragraph,
    Rich,
    Section,
    Span,
    Subject,
    Words,
)
from ..formats import figure
from ..trace_guide import reference_words

STATUS: dict[Status, Badge] = {
    "draft": Badge(Text("Draft", "Borrador"), "warning"),
    "final": Badge(Text("Final", "Final"), "good"),
}

_METHODOLOGIES: dict[Methodology, Text] = {
    "BCR0001": Text("BCR0001 v3.0: GHG removal activities", "BCR0001 v3.0: actividades de remoción de GEI"),
    "BCR0003": Text("BCR0003 v3.0: high mountain ecosystems", "BCR0003 v3.0: ecosistemas de alta montaña"),
    "BCR0004": Text(
        "BCR0004 (consultation draft, 2021): continental wetlands",
        "BCR0004 (versión para consulta, 2021): humedales continentales",
    ),
    "BCR0007": Text(
        "BCR0007 (consultation draft, 2024): natural continental wetlands",
        "BCR0007 (versión para consulta, 2024): humedales naturales continentales",
    ),
}

CREDITS = Text("Credits", "Créditos")
RESERVE = Text("Reserve", "Reserva")
TRADABLE = Text("Tradable", "Comercializables")
NET = Text("Net (t CO₂e)", "Neto (t CO₂e)")
VINTAGE = Text("Vintage", "Vigencia")
TOTAL = Text("Total", "Total")

_RESTATED = Text("It replaces an earlier version: see what changed", "Reemplaza una versión anterior: vea qué cambió")
_BLOCKERS_LISTED = 6


def first_page(subject: Subject, changes: Section) -> list[Block]:
    results, project = subject.results, subject.settings.project
    net, credits, reserve, tradable = credit_cells(results.vintages)
    held = Text("Held in reserve ({share}%)", "En reserva ({share} %)").format(share=float(project.reserve_pct))
    restated = [Span(" · "), Span(_RESTATED, ("strong",), changes.anchor)] if changes.blocks else []
    facts: list[tuple[Words, Cell]] = [
        (Text("Project", "Proyecto"), results.project),
        (Text("Holder", "Titular"), project.holder),
        (Text("Methodology", "Metodología"), _METHODOLOGIES[results.methodology]),
        (Text("Version of this report", "Versión de este informe"), Rich([Span(str(results.version)), *restated])),
    ]
    return [
        Headline(
            [
                (Text("Credits (t CO₂e)", "Créditos (t CO₂e)"), credits),
                (TRADABLE, tradable),
                (held, reserve),
                (Text("Net result (t CO₂e)", "Resultado neto (t CO₂e)"), net),
            ]
        ),
        Facts([(label, value) for label, value in facts if value is not None]),
        vintage_grid(Text("Credits by vintage", "Créditos por vigencia"), results.vintages),
        *_open_matters(results),
    ]


def credit_cells(vintages: Sequence[Vintage]) -> list[Number]:
    """Their net, credits, reserve and tradable credits."""
    return [
        Number(sum(vintage.net_tco2e for vintage in vintages)),
        Number(sum(vintage.credits for vintage in vintages), 0),
        Number(sum(vintage.reserve for vintage in vintages), 0),
        Number(sum(vintage.tradable for vintage in vintages), 0),
    ]


def vintage_grid(caption: Text, vintages: Sequence[Vintage]) -> Grid:
    return Grid(
        caption,
        [VINTAGE, NET, CREDITS, RESERVE, TRADABLE],
        [[str(vintage.year), *credit_cells([vintage])] for vintage in vintages],
        total=[TOTAL, *credit_cells(vintages)] if len(vintages) > 1 else None,
    )


def _open_matters(results: Results) -> list[Block]:
    blockers = [condition for condition in results.conditions if condition.blocks_final]
    listed: list[Words] = [
        Rich([Span(condition.title), Span(" "), Span(reference_words(condition.reference), ("quiet",))])
        for condition in blockers[:_BLOCKERS_LISTED]
    ]
    if len(blockers) > _BLOCKERS_LISTED:
        listed.append(Text("and {count} more", "y {count} más").format(count=len(blockers) - _BLOCKERS_LISTED))
    if blockers:
        state = Paragraph(
            Text(
                "This report cannot be made final until these requirements are met:",
                "Este informe no puede ser final hasta que se cumplan estos requisitos:",
            ),
            "warning",
        )
    elif results.status == "draft":
        state = Paragraph(
            Text(
                "Nothing stops this draft from being made final, with `landmrv finalize`.",
                "Nada impide que este borrador pase a ser final, con `landmrv finalize`.",
            ),
            "good",
        )
    else:
        state = Paragraph(
            Text(
                "This report is final: it passed the QA/QC that a final version needs.",
                "Este informe es final: superó el control de calidad que exige una versión final.",
            ),
            "good",
        )
    blocks: list[Block] = [state, Bullets(listed)]
    if others := _for_the_verifier(results):
        heading = Text("For the verifier to consider", "Para consideración del verificador")
        blocks += [Rich([Span(heading, ("strong",))]), Bullets(others)]
    return blocks


def _for_the_verifier(results: Results) -> list[Words]:
    states = [condition.state for condition in results.conditions if not condition.blocks_final]
    warnings = [group for group in results.findings if group.severity == "warning"]
    counts = [
        (
            Text(
                "Requirements not met that allow a final report",
                "Requisitos incumplidos que no impiden un informe final",
            ),
            states.count("failed"),
            "compliance",
        ),
        (
            Text("Requirements that await evidence", "Requisitos a la espera de evidencia"),
            states.count("open"),
            "compliance",
        ),
        (
            Text("Warnings about the data, not yet answered", "Advertencias sobre los datos, aún sin respuesta"),
            sum(group.count for group in warnings if not group.accepted),
            "findings",
        ),
        (
            Text("Warnings that the holder accepted", "Advertencias que el titular aceptó"),
            sum(group.count for group in warnings if group.accepted),
            "findings",
        ),
        (Text("Corrections to the records", "Correcciones a los registros"), len(results.corrections), "corrections"),
        (
            Text(
                "Rulings on unclear passages of the methodology",
                "Criterios sobre pasajes poco claros de la metodología",
            ),
            len(results.rulings),
            "rulings",
        ),
    ]
    matters = [(label, figure(count, 0), target) for label, count, target in counts if count]
    tonnes = [
        (
            Text(
                "Credits on record above the corrected figure (t CO₂e)",
                "Créditos registrados por encima de la cifra corregida (t CO₂e)",
            ),
            results.restatement.excess_tco2e if results.restatement else 0,
        ),
        (
            Text(
                "Deficit carried in from earlier periods (t CO₂e)", "Déficit recibido de periodos anteriores (t CO₂e)"
            ),
            results.deficit_in_tco2e,
        ),
        (
            Text("Deficit carried to the next period (t CO₂e)", "Déficit que pasa al periodo siguiente (t CO₂e)"),
            results.deficit_tco2e,
        ),
    ]
    other_net = Text(
        "Net if ruling {ruling} is read the other way (t CO₂e)",
        "Neto si el criterio {ruling} se lee de otro modo (t CO₂e)",
    )
    matters += [
        (other_net.format(ruling=each.ruling), figure(each.net_tco2e), "rulings") for each in results.other_readings
    ]
    matters[:0] = [(label, figure(value), "credits") for label, value in tonnes if value]
    if (changes := results.changes) and changes.from_status == "final":
        moved = Text(
            "Change in the net since final version {version} (t CO₂e)",
            "Cambio del neto desde la versión final {version} (t CO₂e)",
        )
        matters.insert(0, (moved.format(version=changes.from_version), figure(changes.net_tco2e.moved), "changes"))
    return [
        Rich([Span(label, target=target), Span(": "), Span(value, ("strong",))]) for label, value, target in matters
    ]
