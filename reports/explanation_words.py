"""What `explain` says beside a figure's steps."""

from ..schema.findings import SETTINGS_FILE
from ..schema.settings import Settings
from ..schema.tables import plan
from ..schema.text import Text
from ..schema.trace import Trace
from .document import Rich, Span, Words
from .notation import with_values
from .record_guide import METHODS, STEM_SYMBOLS, equation_name, file_label
from .sections.parameters import tree_equation_row
from .trace_guide import reference_words

REPEATS = Text(
    "In {period}, {figure} repeats this version's {repeated}.",
    "En {period}, {figure} repite la cifra {repeated} de esta versión.",
)
ARCHIVE_GONE = Text(
    "The plots and records cannot be shown: {why}. Restore archive/ from a backup.",
    "No se pueden mostrar las parcelas ni los registros: {why}. Restaure archive/ desde una copia de seguridad.",
)
CODE_CHANGED = Text(
    "The steps are as stored, but this release of landmrv works out other plot values from the same records. The "
    "version's own calculations.xlsx holds those of landmrv {release}, which wrote it.",
    "Los pasos son los guardados, pero esta versión de landmrv obtiene otros valores de parcela con los mismos "
    "registros. El calculations.xlsx del informe contiene los de landmrv {release}, que lo escribió.",
)
TOO_MANY_RECORDS = Text(
    "These plots hold {count} records, and at most {most} are listed at once. Ask for a stratum's stock or for a plot.",
    "Estas parcelas tienen {count} registros, y se listan como máximo {most} a la vez. Consulte la existencia de un "
    "estrato o una parcela.",
)

_NO_STEPS = Text(
    "This figure is not a step of the credit calculation, so it has no equation to follow. {about}",
    "Esta cifra no es un paso del cálculo de los créditos, así que no tiene ecuación que seguir. {about}",
)
_READ_FROM = Text("It rests on: {files}.", "Se basa en: {files}.")
# For each part of results.json that the trace does not cover: what it is, and the tables that it reads.
_PARTS: dict[str, tuple[Text, tuple[str, ...]]] = {
    "monte_carlo": (
        Text(
            "It summarises draws of the inputs' errors through the steps of `net_tco2e`.",
            "Resume simulaciones de los errores de los datos a través de los pasos de `net_tco2e`.",
        ),
        ("trees", "plots", "quadrats", "soil", "deadwood", "factors"),
    ),
    "maps": (
        Text(
            "It is measured on the maps that [maps] names in project.toml. Their areas reach the credits through the "
            "derived land cover.",
            "Se mide en los mapas que nombra [maps] en project.toml. Sus áreas llegan a los créditos a través de las "
            "coberturas derivadas.",
        ),
        ("land_cover", "accuracy_points"),
    ),
    "gaps": (
        Text(
            "It describes how blank heights and wood densities were filled; `landmrv gaps` lists each stem.",
            "Describe cómo se completaron las alturas y densidades vacías; `landmrv gaps` lista cada fuste.",
        ),
        ("trees", "wood_densities", "height_samples"),
    ),
    "forecast": (
        Text(
            "It compares the period with the ex-ante estimate, which `landmrv forecast` gives year by year.",
            "Compara el periodo con la estimación ex ante, que `landmrv forecast` da año por año.",
        ),
        ("growth", "land_cover", "strata"),
    ),
    "plan": (
        Text(
            "It belongs to the monitoring plan, whose sections of the report give its method.",
            "Pertenece al plan de monitoreo, cuyas secciones del informe dan su método.",
        ),
        tuple(table.name for table in plan.TABLES),
    ),
    "review": (
        Text(
            "It comes from the review sheets in reviews/ and from the control crew's measurements.",
            "Proviene de las hojas de revisión de reviews/ y de las mediciones de la cuadrilla de control.",
        ),
        ("remeasurements",),
    ),
    "changes": (
        Text(
            "It compares this version with the one that it replaces, as `landmrv diff` does.",
            "Compara esta versión con la que reemplaza, como lo hace `landmrv diff`.",
        ),
        (),
    ),
}
_VERSION_GONE = Text(
    "This figure repeats one of an earlier period's version, which is no longer in reports/.",
    "Esta cifra repite la de una versión de un periodo anterior, que ya no está en reports/.",
)
_FRACTION = Text("The carbon fraction is {value} (project.toml).", "La fracción de carbono es {value} (project.toml).")
_ROOTS = Text(
    "Root biomass, from the plot's tree biomass B: ", "Biomasa de raíces, según la biomasa arbórea B de la parcela: "
)


def part_notes(part: str, trace: Trace) -> list[Text]:
    if part == "history":
        return [_VERSION_GONE]
    about, tables = _PARTS.get(part, ("", ()))
    files = sorted({file_label(source) for source in trace.sources.values() if source.table in tables})
    return [_NO_STEPS.format(about=about), *[_READ_FROM.format(files=files)] * bool(files)]


def method_lines(table: str, settings: Settings, trace: Trace) -> list[Words]:
    """How a table's rows give a plot's stock, with this project's equations."""
    lines: list[Words] = [METHODS[table]]
    if table in ("trees", "deadwood"):
        lines.append(_FRACTION.format(value=float(settings.carbon.carbon_fraction)))
    if table != "trees":
        return lines
    for index, equation in enumerate(trace.equations):
        applies_to, mass, _, source = tree_equation_row(equation, is_only=len(trace.equations) == 1)
        parts = (f"{equation_name(index)}. ", applies_to, ": kg = ", mass, " (", source, ")")
        lines.append(
            Rich([span for part in parts for span in (part.spans if isinstance(part, Rich) else [Span(part or "")])])
        )
    lines.append(STEM_SYMBOLS)
    if trace.roots is not None:
        cited = [Span(" ("), Span(reference_words(trace.roots_reference or SETTINGS_FILE)), Span(")")]
        lines.append(Rich([Span(_ROOTS), *with_values(trace.roots, lambda _: [Span("B")]), *cited]))
    return lines
