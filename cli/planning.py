"""Commands that look ahead, or into an inventory, without writing a version."""

from __future__ import annotations

import datetime as dt
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..schema.text import Text
from .common import AsJson, Folder, LatestPeriodId, Terminal, command

if TYPE_CHECKING:
    from ..schema.inventory_results import CampaignGaps, DiscountCost, ForecastResults, SampleSize

_STRATUM, _PLOTS, _NET = Text("Stratum", "Estrato"), Text("Plots", "Parcelas"), Text("Net", "Neto")
_REQUIRED = Text("Required", "Requeridas")
_SCENARIOS = {
    "required": Text("As the formula requires", "Las que pide la fórmula"),
    "double": Text("Twice as many", "El doble"),
    "most": Text("Enough to win back 90%", "Suficientes para recuperar el 90 %"),
    "all": Text("Enough to win back all", "Suficientes para recuperar todo"),
}


def register(app: typer.Typer) -> None:
    app.command()(forecast)
    app.command("sample-size")(sample_size)
    app.command()(gaps)


def _a_number(value: float | None) -> float | None:
    """A range alone lets `nan` through."""
    if value is not None and math.isnan(value):
        raise typer.BadParameter("it must be a number.")
    return value


def forecast(folder: Folder, as_json: AsJson = False) -> None:
    """Estimate each year's results ex ante."""
    with command(folder, as_json=as_json) as terminal:
        from ..tasks.planning import forecast_project
        from ..tasks.project import open_project

        with open_project(folder) as project:
            results, findings = forecast_project(project)
        terminal.findings(findings)
        terminal.document(results)
        _show_forecast(terminal, results)


def _show_forecast(terminal: Terminal, results: ForecastResults) -> None:
    from ..schema.inventory_results import Balance

    balances = {**{str(year.year): year for year in results.years}, "Total": Balance.summed(results.years)}
    rows = [
        (label, each.baseline_tco2e, each.project_tco2e, each.leakage_tco2e, each.net_tco2e)
        for label, each in balances.items()
    ]
    heading = Text(
        "Ex-ante estimate from {start} to {end}, in t CO2e", "Estimación ex ante del {start} al {end}, en t CO2e"
    )
    terminal.say(heading.format(start=results.years[0].start, end=results.years[-1].end), "bold")
    terminal.table(
        [
            Text("Year", "Año"),
            Text("Baseline", "Línea base"),
            Text("Project", "Proyecto"),
            Text("Leakage", "Fugas"),
            _NET,
        ],
        rows,
    )
    terminal.say()
    if results.years[0].conservation:
        terminal.say(Text("Includes conservation.", "Incluye la conservación."))
    if results.years[0].restoration:
        terminal.say(
            Text(
                "Includes restoration, whose removals are negative emissions here.",
                "Incluye la restauración, cuyas remociones figuran aquí como emisiones negativas.",
            )
        )
    other = Text("With {setting}, the total net would be {net}.", "Con {setting}, el neto total sería {net}.")
    for setting, net_tco2e in results.other_readings.items():
        terminal.say(other.format(setting=setting, net=terminal.number(net_tco2e, 1)))
    terminal.say(Text("Rulings: {ids}.", "Criterios: {ids}.").format(ids=results.rulings))


def sample_size(
    folder: Folder,
    period: LatestPeriodId = None,
    campaign: Annotated[
        str | None, typer.Option(metavar="NAME", help="Take the spread from this campaign, such as a pilot.")
    ] = None,
    precision_pct: Annotated[
        float, typer.Option(min=0.1, max=100, callback=_a_number, help="Half-width aimed at, as % of the mean.")
    ] = 10,
    plot_m2: Annotated[
        float | None,
        typer.Option(min=1, max=1e6, callback=_a_number, help="Plot size. Default: the campaign's mean, or 400."),
    ] = None,
    pilot_intensity_pct: Annotated[
        float, typer.Option(min=0.001, max=100, callback=_a_number, help="Share of a stratum that a pilot covers.")
    ] = 0.5,
    as_json: AsJson = False,
) -> None:
    """Count the plots that each stratum needs, and the credits that they would win."""
    with command(folder, as_json=as_json) as terminal:
        from ..tasks.planning import Design, plan_sample
        from ..tasks.project import open_project

        with open_project(folder) as project:
            design = Design(precision_pct, plot_m2, pilot_intensity_pct)
            results = plan_sample(project, period, campaign, design, dt.date.today())
        terminal.document(results)
        _show_plots(terminal, results)
        if results.cost:
            _show_cost(terminal, results.cost)


def _show_plots(terminal: Terminal, results: SampleSize) -> None:
    from ..schema.vocabulary import POOLS

    if not results.strata:
        terminal.say(Text("Published factors cover every pool.", "Los factores publicados cubren todos los depósitos."))
        return
    heading = Text("Plots for a half-width of {pct}% of the mean", "Parcelas para un margen del {pct} % de la media")
    terminal.say(heading.format(pct=results.precision_pct), "bold")
    terminal.table(
        [
            _STRATUM,
            Text("Campaign", "Campaña"),
            _PLOTS,
            _REQUIRED,
            Text("To add", "Faltan"),
            Text("Formula", "Fórmula"),
        ],
        [
            (
                each.stratum,
                each.campaign,
                each.plots,
                each.plots_required,
                max(0, each.plots_required - each.plots),
                each.formula,
            )
            for each in results.strata
        ],
    )
    rows = [
        (
            stratum.stratum,
            [POOLS[pool] for pool in each.pools],
            each.plots,
            each.mean_tc_ha,
            each.sd_tc_ha,
            each.plots_required,
        )
        for stratum in results.strata
        for each in stratum.estimates
    ]
    if rows:
        terminal.say()
        spread = [Text("Mean (t C/ha)", "Media (t C/ha)"), Text("SD", "DE")]
        terminal.table([_STRATUM, Text("Pool", "Depósito"), _PLOTS, *spread, _REQUIRED], rows, decimals=2)
        terminal.say(
            Text(
                "\nThe formulas size one campaign's stock. Restoration is discounted on the change between two, which "
                "needs more plots.",
                "\nLas fórmulas dimensionan la existencia de una campaña. La restauración se descuenta según el cambio "
                "entre dos, que exige más parcelas.",
            )
        )
    if not all(each.estimates for each in results.strata):
        terminal.say(
            Text(
                "\nEq. 23 sizes a pilot, for a stratum with too few plots to show their spread.",
                "\nLa Ec. 23 dimensiona un premuestreo, para un estrato con muy pocas parcelas para ver su variación.",
            )
        )


def _show_cost(terminal: Terminal, cost: DiscountCost) -> None:
    summary = Text(
        "\nPeriod {period} earns {credits} credits. Uncertainty discounts cost it {lost}, and more plots could win "
        "back {recoverable}.",
        "\nEl periodo {period} obtiene {credits} créditos. Los descuentos por incertidumbre le cuestan {lost}, y con "
        "más parcelas podría recuperar {recoverable}.",
    )
    counts = {"credits": cost.credits, "lost": cost.discount_credits, "recoverable": cost.recoverable_credits}
    terminal.say(summary.format(period=cost.period, **{name: terminal.number(n) for name, n in counts.items()}), "bold")
    if cost.scenarios:
        terminal.table(
            [
                _PLOTS,
                Text("By stratum", "Por estrato"),
                Text("Added", "Adicionales"),
                Text("Credits won", "Créditos ganados"),
            ],
            [
                (
                    _SCENARIOS[each.name],
                    [f"{name} {n}" for name, n in each.plots.items()],
                    each.added_plots,
                    each.credits_won,
                )
                for each in cost.scenarios
            ],
        )


def gaps(
    folder: Folder,
    campaign: Annotated[str | None, typer.Option(metavar="NAME", help="One campaign. Default: all.")] = None,
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", dir_okay=False, help="Write every live stem and its origins, as .csv or .xlsx."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show where wood densities and heights came from, and compare height models."""
    with command(folder, as_json=as_json) as terminal:
        from ..tasks.planning_stems import review_gaps
        from ..tasks.project import open_project

        with open_project(folder) as project:
            results, findings = review_gaps(project, campaign, output)
        terminal.findings(findings)
        terminal.document(results)
        for each in results.campaigns:
            _show_gaps(terminal, each)
        if not results.campaigns:
            terminal.say(
                Text(
                    "Nothing was filled. That takes a wood_densities table, or gaps.height_model.",
                    "No se completó nada. Para ello hace falta una tabla de densidades de madera, o gaps.height_model.",
                )
            )
        if output:
            terminal.say(
                Text("Every live stem is in {file}.", "Todos los fustes vivos están en {file}.").format(file=output)
            )


def _show_gaps(terminal: Terminal, filled: CampaignGaps) -> None:
    heading = Text("Campaign {campaign}: {stems} live stems", "Campaña {campaign}: {stems} fustes vivos")
    terminal.say(heading.format(campaign=filled.campaign, stems=terminal.number(filled.live_stems)), "bold")
    terminal.table([Text("Measure", "Medida"), Text("Origin", "Origen"), Text("Stems", "Fustes")], filled.origins())
    for models in filled.height_models:
        fitted = Text(
            "\nHeight models of {place}, from {trees} trees", "\nModelos de altura de {place}, con {trees} árboles"
        )
        terminal.say(fitted.format(place=models.stratum or filled.campaign, trees=terminal.number(models.trees)))
        terminal.table(
            [Text("Model", "Modelo"), *"abc", Text("Error (m)", "Error (m)"), Text("Bias (%)", "Sesgo (%)"), ""],
            [
                (
                    fit.form,
                    *(*fit.coefficients, None)[:3],
                    fit.rse_m,
                    fit.bias_pct,
                    Text("used", "usado") if fit is models.fit else "",
                )
                for fit in models.fits
            ],
            decimals=4,
        )
    terminal.say()
