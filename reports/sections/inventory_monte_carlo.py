"""The Monte Carlo interval on the net, its sources of error and what was assumed of each."""

from ...schema.inventory_results import ErrorSource, MonteCarloResults
from ...schema.settings.inventory import MonteCarlo
from ...schema.text import Text
from ..document import Block, Facts, Grid, Number, Paragraph, Section, Subject
from ..formats import figure

_SOURCES: dict[ErrorSource, Text] = {
    "diameter": Text("Diameter", "Diámetro"),
    "height": Text("Height", "Altura"),
    "density": Text("Wood density", "Densidad de la madera"),
    "allometry": Text("Allometry", "Alometría"),
    "sampling": Text("Sampling", "Muestreo"),
    "factors": Text("Published factors", "Factores publicados"),
    "maps": Text("Mapped areas", "Áreas de los mapas"),
}
_HELD_FIXED = Text(
    "Default factors, the carbon fraction, root equations, stratum areas and fire records are held fixed. The spread "
    "between plots already holds part of the stems' errors, so the interval counts that part twice.",
    "Los factores por defecto, la fracción de carbono, las ecuaciones de raíces, las áreas de los estratos y los "
    "registros de incendios se mantienen fijos. La variación entre parcelas ya contiene parte de los errores de los "
    "fustes, así que el intervalo cuenta esa parte dos veces.",
)
_NO_MAP_ERROR = Text(
    "The interval leaves out the error of the maps: the project has no accuracy sample that gives it, and no "
    "`monte_carlo.loss_area_sd_pct`.",
    "El intervalo no incluye el error de los mapas: el proyecto no tiene una muestra de exactitud que lo dé, ni "
    "`monte_carlo.loss_area_sd_pct`.",
)


def monte_carlo_section(subject: Subject) -> Section:
    title = Text("Uncertainty beyond sampling", "Incertidumbre más allá del muestreo")
    found, options = subject.results.monte_carlo, subject.settings.monte_carlo
    if found is None or options is None:
        return Section(title)
    opening = Text(
        "The period was recalculated {draws} times with random errors in its inputs (Monte Carlo, seed {seed}). This "
        "is for information: it changes no credit, and does not replace the methodology's discount.",
        "El periodo se recalculó {draws} veces con errores aleatorios en sus datos (Monte Carlo, semilla {seed}). Es "
        "informativo: no cambia ningún crédito ni reemplaza el descuento de la metodología.",
    )
    blocks: list[Block] = [
        Paragraph(opening.format(draws=figure(found.draws, 0), seed=found.seed)),
        _interval(found, subject.results.net_tco2e),
    ]
    if found.sources:
        blocks.append(_ranking(found, _assumptions(options)))
    if "maps" in found.not_assessed:
        blocks.append(Paragraph(_NO_MAP_ERROR, "warning"))
    blocks.append(Paragraph(_HELD_FIXED))
    if found.plots:
        blocks.append(_plots(found))
    return Section(title, blocks)


def _interval(found: MonteCarloResults, net_tco2e: float) -> Facts:
    span = Text("{lower} to {upper}", "{lower} a {upper}")
    return Facts(
        [
            (Text("Reported net (t CO₂e)", "Neto reportado (t CO₂e)"), Number(net_tco2e)),
            (
                Text("Its 95% interval (t CO₂e)", "Su intervalo del 95 % (t CO₂e)"),
                span.format(lower=figure(found.lower_tco2e), upper=figure(found.upper_tco2e)),
            ),
            (
                Text("Uncertainty discount already taken (t CO₂e)", "Descuento por incertidumbre ya aplicado (t CO₂e)"),
                Number(found.discount_tco2e),
            ),
            (
                Text(
                    "Draws whose undiscounted net reaches the reported one (%)",
                    "Simulaciones cuyo neto sin descuento alcanza el reportado (%)",
                ),
                Number(found.covered_pct),
            ),
        ]
    )


def _assumptions(options: MonteCarlo) -> dict[ErrorSource, Text]:
    diameter = Text("SD {diameter_sd_cm} cm", "DE de {diameter_sd_cm} cm")
    if options.diameter_sd_cm is None:
        diameter = Text("Small and gross errors of Chave et al. 2004", "Errores leves y graves de Chave et al. 2004")
    areas = Text("SD {loss_area_sd_pct}% of each change", "DE del {loss_area_sd_pct} % de cada cambio")
    if options.loss_area_sd_pct is None:
        areas = Text("Standard error of the accuracy sample", "Error estándar de la muestra de exactitud")
    phrases: dict[ErrorSource, Text] = {
        "diameter": diameter,
        "height": Text(
            "SD {height_sd_pct}% if measured; the model's error if filled",
            "DE del {height_sd_pct} % si es medida; el error del modelo si es completada",
        ),
        "density": Text(
            "SD {wood_density_sd} g/cm3 if recorded; that of its rank if filled",
            "DE de {wood_density_sd} g/cm3 si es registrada; la de su rango si es completada",
        ),
        "allometry": Text(
            "SD {allometry_residual_sd} of each tree's log mass; {allometry_bias_sd_pct}% shared by all",
            "DE de {allometry_residual_sd} en el logaritmo de la masa; {allometry_bias_sd_pct} % común a todos",
        ),
        "sampling": Text("Student's t around each stratum's mean", "t de Student en torno a la media de cada estrato"),
        "factors": Text("The uncertainty stated for each", "La incertidumbre declarada de cada uno"),
        "maps": areas,
    }
    return {source: phrase.format(**options.model_dump()) for source, phrase in phrases.items()}


def _ranking(found: MonteCarloResults, assumptions: dict[ErrorSource, Text]) -> Grid:
    return Grid(
        Text("Sources of error, largest first", "Fuentes de error, de mayor a menor"),
        [
            Text("Source", "Fuente"),
            Text("Alone, ± t CO₂e", "Por sí sola, ± t CO₂e"),
            Text("Share (%)", "Proporción (%)"),
            Text("Assumed error", "Error supuesto"),
        ],
        [
            [_SOURCES[each.source], Number(each.half_width_tco2e), Number(each.share_pct), assumptions[each.source]]
            for each in found.sources
        ],
        note=Text(
            "Half the 95% interval with only that source varying. Shares compare the squares. SD: standard deviation.",
            "Mitad del intervalo del 95 % cuando solo varía esa fuente. Las proporciones comparan los cuadrados. "
            "DE: desviación estándar.",
        ),
    )


def _plots(found: MonteCarloResults) -> Grid:
    """The widest few; results.json has them all."""
    widest = sorted(found.plots, key=lambda plot: plot.lower_t_ha - plot.upper_t_ha)[:10]
    return Grid(
        Text(
            "Plots with the widest 95% intervals of above-ground tree biomass (t/ha)",
            "Parcelas con los intervalos del 95 % más amplios de biomasa aérea de árboles (t/ha)",
        ),
        [
            Text("Campaign", "Campaña"),
            Text("Plot", "Parcela"),
            Text("Biomass", "Biomasa"),
            Text("Lower limit", "Límite inferior"),
            Text("Upper limit", "Límite superior"),
        ],
        [
            [each.campaign, each.plot, *map(Number, (each.biomass_t_ha, each.lower_t_ha, each.upper_t_ha))]
            for each in widest
        ],
        note=Text(
            "results.json lists every plot with live stems.", "results.json lista todas las parcelas con fustes vivos."
        ),
    )
