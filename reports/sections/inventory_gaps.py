"""Where wood densities and heights came from, and the height models that were compared."""

from typing import TYPE_CHECKING

from ...schema.inventory_results import CampaignGaps, HeightModels
from ...schema.text import Language, Text
from ..charts import GREEN, GREY, legend_above, number_axis, plot_area
from ..document import Badge, Block, Chart, Grid, Number, Paragraph, Section, Subject
from ..formats import figure, significant

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CAMPAIGN = Text("Campaign", "Campaña")
_FORMS = Text(
    "log1: ln H = a + b ln D. log2: ln H = a + b ln D + c (ln D)². Both are multiplied by exp(s² / 2), where s is the "
    "residual error of ln H. michaelis: H = aD / (b + D). weibull: H = a (1 − exp(−(D / b)^c)). D is in cm and H in m.",
    "log1: ln H = a + b ln D. log2: ln H = a + b ln D + c (ln D)². Ambos se multiplican por exp(s² / 2), donde s es el "
    "error residual de ln H. michaelis: H = aD / (b + D). weibull: H = a (1 − exp(−(D / b)^c)). D va en cm y H en m.",
)


def gaps_section(subject: Subject) -> Section:
    title = Text("Filled wood densities and heights", "Densidades de madera y alturas completadas")
    gaps = subject.results.gaps
    if gaps is None:
        return Section(title)
    fitted = [(each.campaign, models) for each in gaps.campaigns for models in each.height_models]
    blocks: list[Block] = [
        Paragraph(
            Text(
                "Blanks in the records of live stems were filled; no recorded value was replaced. The command "
                "`landmrv gaps` lists every stem with its values and their origin.",
                "Se completaron los vacíos en los registros de fustes vivos; no se reemplazó ningún valor registrado. "
                "El comando `landmrv gaps` lista cada fuste con sus valores y el origen de estos.",
            )
        ),
        _origins(gaps.campaigns),
        *(_fits(campaign, models, explained=models is fitted[-1][1]) for campaign, models in fitted),
    ]
    if whole := [(campaign, models) for campaign, models in fitted if models.stratum is None]:
        blocks.append(_curve(*whole[-1]))
    return Section(title, blocks)


def _origins(campaigns: list[CampaignGaps]) -> Grid:
    return Grid(
        Text("Origin of each live stem's values", "Origen de los valores de cada fuste vivo"),
        [_CAMPAIGN, Text("Measure", "Medida"), Text("Origin", "Origen"), Text("Stems", "Fustes"), Text("%", "%")],
        [
            [each.campaign, measure, origin, Number(stems, 0), Number(100 * stems / each.live_stems)]
            for each in campaigns
            for measure, origin, stems in each.origins()
        ],
    )


def _fits(campaign: str, models: HeightModels, *, explained: bool) -> Grid:
    caption = Text(
        "Height models of {place}: {trees} trees of {low} to {high} cm{weighted}",
        "Modelos de altura de {place}: {trees} árboles de {low} a {high} cm{weighted}",
    ).format(
        place=[name for name in (campaign, models.stratum) if name],
        trees=figure(models.trees, 0),
        low=figure(models.min_dbh_cm),
        high=figure(models.max_dbh_cm),
        weighted=Text(", weighted by D²H", ", ponderados por D²H") if models.weighted else None,
    )
    used = Text("{form}, used", "{form}, usado")
    return Grid(
        caption,
        [
            Text("Model", "Modelo"),
            *"abcs",
            Text("Residual error (m)", "Error residual (m)"),
            Text("Bias (%)", "Sesgo (%)"),
        ],
        [
            [
                Badge(used.format(form=fit.form), "good") if fit.form == models.chosen else fit.form,
                *(
                    None if value is None else significant(value)
                    for value in (*(*fit.coefficients, None)[:3], fit.rse_log)
                ),
                Number(fit.rse_m, 3),
                Number(fit.bias_pct, 2),
            ]
            for fit in models.fits
        ],
        note=_FORMS if explained else None,
    )


def _curve(campaign: str, models: HeightModels) -> Chart:
    def draw(page: "Figure", language: Language) -> None:
        axes = plot_area(page, bottom_in=0.5)
        dbh_cm = [each.dbh_cm for each in models.classes]
        measured = Text("mean of a diameter class", "media de una clase diamétrica").of(language)
        axes.plot(dbh_cm, [each.height_m for each in models.classes], "o", color=GREY, markersize=4, label=measured)
        axes.plot(dbh_cm, [each.modelled_m for each in models.classes], color=GREEN, label=models.chosen)
        axes.set(xlabel=Text("DBH (cm)", "DAP (cm)").of(language), ylabel=Text("Height (m)", "Altura (m)").of(language))
        axes.set_ylim(bottom=0)
        number_axis(axes.xaxis, language)
        number_axis(axes.yaxis, language)
        legend_above(axes)

    caption = Text("Measured and modelled heights in {campaign}", "Alturas medidas y modeladas en {campaign}")
    return Chart(caption.format(campaign=campaign), draw, 2.6)
