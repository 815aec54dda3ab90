"""The period's results beside the ex-ante estimate for the same days."""

from collections.abc import Iterator

from ...schema.inventory_results import ForecastComparison
from ...schema.results import Results
from ...schema.text import Text
from ..document import Block, Cell, Grid, Number, Paragraph, Section, Subject, Words

_COMPARED = [
    Text("Ex ante", "Ex ante"),
    Text("Ex post", "Ex post"),
    Text("Difference", "Diferencia"),
    Text("Ex post as % of ex ante", "Ex post como % del ex ante"),
]
_CONSERVATION = Text(
    "For conservation, the forecast takes the project to avoid {loss_reduction_pct}% of the baseline's loss of cover, "
    "and the leakage zone's loss to rise by {leakage_increase_pct}%.",
    "En conservación, la proyección supone que el proyecto evita el {loss_reduction_pct} % de la pérdida de cobertura "
    "de la línea base, y que la pérdida en el área de fugas aumenta un {leakage_increase_pct} %.",
)
_RESTORATION = Text(
    "For restoration, the forecast follows the project's growth table, with no sampling discount.",
    "En restauración, la proyección sigue la tabla de crecimiento del proyecto, sin descuento por muestreo.",
)
_ONE_ACTIVITY = Text(
    "The project's other activity has no forecast.", "La otra actividad del proyecto no tiene proyección."
)
_RECALCULATED = Text(
    "It is worked out from this version's records and settings, so it may differ from the one that was validated.",
    "Se calcula con los registros y ajustes de esta versión, así que puede diferir de la que se validó.",
)


def forecast_section(subject: Subject) -> Section:
    title = Text("Results against the forecast", "Resultados frente a la proyección")
    forecast, results = subject.results.forecast, subject.results
    if forecast is None:
        return Section(title)
    sentences = [
        *([_CONSERVATION.format(**subject.settings.forecast.model_dump())] if forecast.conservation else []),
        *([_RESTORATION] if forecast.restoration else []),
        *([] if forecast.years else [_ONE_ACTIVITY]),
        _RECALCULATED,
    ]
    blocks: list[Block] = [
        Paragraph(Text(" ".join(each.en for each in sentences), " ".join(each.es for each in sentences))),
        Grid(
            Text("Ex ante and ex post, by term (t CO₂e)", "Ex ante y ex post, por término (t CO₂e)"),
            [Text("Term", "Término"), *_COMPARED],
            list(_terms(forecast, results)),
        ),
    ]
    if forecast.years:
        blocks.append(
            Grid(
                Text("Ex ante and ex post, by vintage (t CO₂e)", "Ex ante y ex post, por vigencia (t CO₂e)"),
                [Text("Year", "Año"), *_COMPARED],
                [_row(str(year.year), year.forecast_tco2e, year.actual_tco2e) for year in forecast.years],
                total=_row(Text("Period", "Periodo"), forecast.net_tco2e, results.net_tco2e),
            )
        )
    return Section(title, blocks)


def _row(label: Words, expected: float, actual: float) -> list[Cell]:
    share = Number(100 * actual / expected) if expected >= 0.05 else None
    return [label, Number(expected), Number(actual), Number(actual - expected), share]


def _terms(forecast: ForecastComparison, results: Results) -> Iterator[list[Cell]]:
    if (expected := forecast.conservation) and (kept := results.conservation):
        yield _row(
            Text("Baseline emissions", "Emisiones de la línea base"), expected.baseline_tco2e, kept.baseline_tco2e
        )
        yield _row(Text("Project emissions", "Emisiones del proyecto"), expected.project_tco2e, kept.project_tco2e)
        yield _row(
            Text("Leakage of conservation", "Fugas de la conservación"), expected.leakage_tco2e, kept.leakage_tco2e
        )
        yield _row(Text("Net reductions", "Reducciones netas"), expected.net_tco2e, kept.net_tco2e)
    if (expected := forecast.restoration) and (grown := results.restoration):
        yield _row(Text("Project removals", "Remociones del proyecto"), expected.project_tco2e, grown.actual_tco2e)
        yield _row(
            Text("Baseline removals", "Remociones de la línea base"), expected.baseline_tco2e, grown.baseline_tco2e
        )
        yield _row(
            Text("Leakage of restoration", "Fugas de la restauración"), expected.leakage_tco2e, grown.leakage_tco2e
        )
        yield _row(Text("Net removals", "Remociones netas"), expected.net_tco2e, grown.net_tco2e)
