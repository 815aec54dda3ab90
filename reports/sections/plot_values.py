"""How field records become each plot's carbon: the step before the trace begins."""

from collections.abc import Iterator

from ...schema.text import Text
from ...schema.vocabulary import POOL_TABLES, POOLS, Pool
from ..document import Cell, Grid, Rich, Section, Span, Subject
from ..formats import capitalised, significant
from ..notation import Spans, number_words, with_values
from ..trace_guide import joined_words, reference_words, ruling_anchor
from .parameters import tree_equations_grid
from .stocks import POOL

_TREES = Text(
    "B × {fraction}, where B = 10 × Σ (a live stem's mass in kg / the area in which it was sampled, in m²)",
    "B × {fraction}, donde B = 10 × Σ (masa de un fuste vivo en kg / área en que se muestreó, en m²)",
)
_ROOTS = Text(
    " × {fraction}, where B is the plot's above-ground tree biomass in t/ha",
    " × {fraction}, donde B es la biomasa aérea de los árboles de la parcela en t/ha",
)
_QUADRATS = Text(
    "10 × Σ (fresh mass in kg × dry sample / fresh sample × carbon fraction) / Σ (quadrat's area in m²). "
    "Unless it was measured, the carbon fraction is {fraction}",
    "10 × Σ (masa fresca en kg × muestra seca / muestra fresca × fracción de carbono) / Σ (área del cuadrante en m²). "
    "Si no se midió, la fracción de carbono es {fraction}",
)
_LITTER = Text(
    "{general} ({litter} for litter in restoration)", "{general} ({litter} para la hojarasca en restauración)"
)
_DEADWOOD = Text(
    "π² × Σ ((diameter in cm)² × density in g/cm³) / (8 × the transects' length in m) × {fraction}",
    "π² × Σ ((diámetro en cm)² × densidad en g/cm³) / (8 × longitud de los transectos en m) × {fraction}",
)
_SOIL = Text(
    "The mean over its cores of Σ (carbon in % × bulk density in g/cm³ × thickness in cm), down to {depth} cm",
    "La media entre sus núcleos de Σ (carbono en % × densidad aparente en g/cm³ × espesor en cm), hasta {depth} cm",
)
_FRACTION = Text(
    "{fraction} is the carbon fraction of dry biomass (project.toml, `carbon.carbon_fraction`).",
    "{fraction} es la fracción de carbono de la biomasa seca (project.toml, `carbon.carbon_fraction`).",
)


def plot_values_section(subject: Subject) -> Section:
    measured = {stock.pool for stock in subject.results.stocks}
    rows: list[list[Cell]] = [
        [
            capitalised(joined_words([POOLS[pool] for pool in pools], ", ")),
            Rich(working),
            Rich([Span(ruling, target=ruling_anchor(ruling))]),
        ]
        for pools, working, ruling in _methods(subject, [pool for pool in POOLS if pool in measured])
    ]
    grid = Grid(
        Text("A plot's carbon (t C/ha)", "El carbono de una parcela (t C/ha)"),
        [POOL, Text("From its records", "A partir de sus registros"), Text("Ruling", "Criterio")],
        rows,
        _FRACTION.format(fraction=_exact(subject.settings.carbon.carbon_fraction)) if measured - {"soil"} else None,
    )
    title = Text("From records to plots", "De los registros a las parcelas")
    return Section(title, [grid, tree_equations_grid(subject.trace.equations)])


def _exact(value: float) -> Text:
    return number_words(significant(value, 10))


def _methods(subject: Subject, pools: list[Pool]) -> Iterator[tuple[list[Pool], Spans, str]]:
    carbon, trace = subject.settings.carbon, subject.trace
    fraction = _exact(carbon.carbon_fraction)
    if "trees" in pools:
        yield ["trees"], [Span(_TREES.format(fraction=fraction))], "S1"
    if "roots" in pools and trace.roots is not None:
        source = (
            reference_words(trace.roots_reference)
            if trace.roots_reference
            else Text.verbatim("`allometry.root_shoot_ratio`")
        )
        formula = with_values(trace.roots, lambda _: [Span("B")])
        yield ["roots"], [*formula, Span(_ROOTS.format(fraction=fraction)), Span(" · "), Span(source, ("quiet",))], "S2"
    harvested: list[Pool] = [pool for pool in pools if POOL_TABLES[pool] == "quadrats"]
    if harvested:
        unmeasured = fraction
        if "litter" in harvested and trace.litter_carbon_fraction:
            unmeasured = _LITTER.format(general=fraction, litter=_exact(trace.litter_carbon_fraction))
        yield harvested, [Span(_QUADRATS.format(fraction=unmeasured))], "S3"
    if "deadwood" in pools:
        yield ["deadwood"], [Span(_DEADWOOD.format(fraction=fraction))], "S5"
    if "soil" in pools:
        yield ["soil"], [Span(_SOIL.format(depth=_exact(carbon.soil_depth_cm)))], "S4"
