"""Where, when and what the project counts, and what was done in the period."""

import polars as pl

from ...schema.tables import TABLES
from ...schema.text import Text, spell
from ...schema.vocabulary import POOLS
from ..document import Cell, Facts, Grid, Number, Section, Subject, Words
from ..formats import capitalised, figure, long_date, significant
from .first_page import TOTAL

STRATUM = Text("Stratum", "Estrato")
CAMPAIGN = Text("Campaign", "Campaña")
PLOTS = Text("Plots", "Parcelas")
_AREA = Text("Area (ha)", "Área (ha)")
_BETWEEN = Text("{start} to {end}", "Del {start} al {end}")


def _choice(table: str, column: str, value: str) -> Text:
    return capitalised(TABLES[table][column].choice_label(value))


def boundaries_section(subject: Subject) -> Section:
    settings, results = subject.settings, subject.results
    project, carbon = settings.project, settings.carbon
    dates = [
        (Text("Project start", "Inicio del proyecto"), project.start_date),
        (Text("Start of validation", "Inicio de la validación"), project.validation_date),
        (Text("Registration", "Registro"), project.registration_date),
        (Text("End of the last crediting period", "Fin del último periodo de acreditación"), project.end_date),
    ]
    pools = [POOLS[pool] for pool in POOLS if pool in carbon.pools]
    facts: list[tuple[Words, Cell]] = [
        *((label, long_date(day)) for label, day in dates if day),
        (
            Text("Monitoring period", "Periodo de monitoreo"),
            _BETWEEN.format(start=long_date(results.start), end=long_date(results.end)),
        ),
        (Text("Carbon pools", "Depósitos de carbono"), capitalised(Text(spell(pools, "en"), spell(pools, "es")))),
    ]
    if "soil" in carbon.pools:
        facts.append((Text("Soil depth (cm)", "Profundidad del suelo (cm)"), significant(carbon.soil_depth_cm)))
    return Section(Text("Project boundaries", "Límites del proyecto"), [Facts(facts), _strata(subject)])


def _strata(subject: Subject) -> Grid:
    strata = subject.tables["strata"]
    dated = strata["start_date"].is_not_null().any()
    area_ha = float(strata["area_ha"].sum())
    return Grid(
        Text("Strata", "Estratos"),
        [
            STRATUM,
            Text("Activity", "Actividad"),
            *[Text("Start", "Inicio")] * dated,
            _AREA,
            Text("Share (%)", "Proporción (%)"),
        ],
        [
            [
                row["stratum"],
                _choice("strata", "activity", row["activity"]),
                *[row["start_date"]] * dated,
                Number(row["area_ha"], 2),
                Number(100 * row["area_ha"] / area_ha),
            ]
            for row in strata.iter_rows(named=True)
        ],
        total=[TOTAL, None, *[None] * dated, Number(area_ha, 2), Number(100)] if strata.height > 1 else None,
    )


def activities_section(subject: Subject) -> Section:
    by_activity = subject.tables["strata"].sort("activity").partition_by("activity", as_dict=True)
    extent = Text("{area} ha; strata: {count}", "{area} ha; estratos: {count}")
    facts = Facts(
        [
            (
                _choice("strata", "activity", str(activity)),
                extent.format(area=figure(float(strata["area_ha"].sum()), 2), count=strata.height),
            )
            for (activity,), strata in by_activity.items()
        ]
    )
    return Section(Text("Activities", "Actividades"), [facts, _campaigns(subject), _fires(subject)])


def _campaigns(subject: Subject) -> Grid:
    settings = subject.settings
    closes = Text("Closes {period}", "Cierra {period}")
    roles = {period.campaign: closes.format(period=period.id) for period in reversed(settings.periods)}
    roles[settings.carbon.baseline_campaign] = Text("Baseline", "Línea base")
    used = {stock.campaign for stock in subject.results.stocks}
    by_campaign = subject.tables["plots"].partition_by("campaign", as_dict=True)
    dated = subject.tables["plots"]["date"].is_not_null().any()
    rows: list[list[Cell]] = []
    for campaign in settings.campaigns_through(settings.period(subject.results.period)):
        if campaign in used and (plots := by_campaign.get((campaign,))) is not None:
            days = plots["date"].drop_nulls().sort().to_list() or [None]
            rows.append(
                [
                    campaign,
                    roles[campaign],
                    *[days[0], days[-1]] * dated,
                    Number(plots["stratum"].n_unique(), 0),
                    Number(plots.height, 0),
                    Number(float(plots["area_m2"].sum()) / 10_000, 2),
                ]
            )
    return Grid(
        Text("Field campaigns that this period uses", "Campañas de campo que usa este periodo"),
        [
            CAMPAIGN,
            Text("Role", "Función"),
            *[Text("First day", "Primer día"), Text("Last day", "Último día")] * dated,
            Text("Strata", "Estratos"),
            PLOTS,
            Text("Area of plots (ha)", "Área de las parcelas (ha)"),
        ],
        rows,
    )


def _fires(subject: Subject) -> Grid:
    results = subject.results
    fires = subject.tables["fires"].filter(
        pl.col("date").is_between(results.start, results.end), pl.col("scenario").ne_missing("baseline")
    )
    return Grid(
        Text("Fires in the period", "Incendios del periodo"),
        [Text("Date", "Fecha"), STRATUM, Text("Kind", "Tipo"), Text("Vegetation", "Vegetación"), _AREA],
        [
            [
                fire["date"],
                fire["stratum"],
                _choice("fires", "kind", fire["kind"] or "wildfire"),
                _choice("fires", "vegetation", fire["vegetation"]),
                Number(fire["area_ha"], 2),
            ]
            for fire in fires.iter_rows(named=True)
        ],
    )
