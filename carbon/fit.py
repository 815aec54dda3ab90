"""Whether the settings and tables fit the methodology. Nothing that a user gave is passed over in silence."""

import polars as pl

from ..schema.findings import Check, Finding, Refusal
from ..schema.period_data import PeriodData
from ..schema.text import Text
from ..schema.vocabulary import POOL_TABLES, POOLS, Pool
from .allometry import tree_equations
from .water import counts_water
from .working import Working

_NOT_OFFERED = Check(
    "not_in_methodology",
    "error",
    Text("{name} does not provide for {what}.", "{name} no contempla {what}."),
    Text("Take it out, or check project.methodology.", "Quítelo, o revise project.methodology."),
)
_NO_STRATA = Check(
    "table_missing",
    "error",
    Text("The project has no strata.", "El proyecto no tiene estratos."),
    Text(
        "List them in inputs/strata.csv, or in a sheet named strata.",
        "Anótelos en inputs/estratos.csv, o en una hoja llamada estratos.",
    ),
)
_NO_TABLE = Check(
    "pool_table_missing",
    "error",
    Text(
        "{pool} is a chosen pool, but the table {table} is missing or empty, and no factor or default covers it.",
        "{pool} es un depósito elegido, pero la tabla {table} falta o está vacía, y ningún factor ni valor por defecto "
        "lo cubre.",
    ),
    Text(
        "Add {table} to inputs/, add rows to factors, or take the pool out of carbon.pools.",
        "Agregue {table} a inputs/, agregue filas a factores, o quite el depósito de carbon.pools.",
    ),
)
_CONFLICT = Check(
    "settings_conflict",
    "error",
    Text("This cannot be used {why}.", "No se puede usar {why}."),
    Text("Change one of the two.", "Cambie uno de los dos."),
)
_NO_BASELINE_PLOTS = Check(
    "baseline_campaign_empty",
    "error",
    Text(
        'No plot belongs to the baseline campaign "{campaign}".',
        'Ninguna parcela pertenece a la campaña de línea base "{campaign}".',
    ),
    Text(
        "Add its plots, correct its spelling, or remove the setting.",
        "Agregue sus parcelas, corrija cómo está escrita, o quite el ajuste.",
    ),
)
_NO_TREE_ROWS = Check(
    "campaign_without_trees",
    "warning",
    Text(
        'Campaign "{campaign}" lists plots but not one tree, so they all count as having none (ruling S1).',
        'La campaña "{campaign}" tiene parcelas pero ningún árbol, así que todas cuentan sin árboles (criterio S1).',
    ),
    Text(
        "Add its tree records, or accept this warning.", "Agregue sus registros de árboles, o acepte esta advertencia."
    ),
)
_WRONG_ACTIVITY = Check(
    "row_for_other_activity",
    "error",
    Text(
        'This table is for {activity} strata, and "{stratum}" is not one.',
        'Esta tabla es para estratos de {activity}, y "{stratum}" no lo es.',
    ),
    Text("Correct the stratum, or remove the row.", "Corrija el estrato, o quite la fila."),
)
_UNUSED = Check(
    "row_not_used",
    "warning",
    Text("This is not used: {why}.", "Esto no se usa: {why}."),
    Text("Correct or remove it, or accept this warning.", "Corríjalo o quítelo, o acepte esta advertencia."),
)
_IMPRECISE = Check(
    "precision_not_met",
    "warning",
    Text(
        "The uncertainty of {subject} is {uncertainty}%, and {name} demands 10%. The discount of rulings C1 and R5 "
        "applies.",
        "La incertidumbre de {subject} es {uncertainty} %, y {name} exige 10 %. Se aplica el descuento de los "
        "criterios "
        "C1 y R5.",
    ),
    Text(
        "`landmrv sample-size` says how many plots would reach it.",
        "`landmrv sample-size` indica cuántas parcelas se necesitan para alcanzarla.",
    ),
)
_ACTIVITIES = {"conservation": Text("conservation", "conservación"), "restoration": Text("restoration", "restauración")}


def check_fit(data: PeriodData) -> list[Finding]:
    """What can be told before the period's campaign and maps are in."""
    return misfits(Working(data))


def misfits(work: Working) -> list[Finding]:
    if work.data.tables["strata"].is_empty():
        return [_NO_STRATA.finding(table="strata")]
    return [*_settings(work), *_equations(work), *_tables(work), *_campaigns(work), *_rows(work)]


def imprecise_estimates(work: Working) -> list[Finding]:
    if not (work.rules.conservation and work.rules.conservation.demands_precision):
        return []
    return [
        _IMPRECISE.finding(
            {"subject": each.subject, "uncertainty": round(each.uncertainty_pct, 1), "name": work.rules.name}
        )
        for each in work.precisions
        if not each.is_met
    ]


def _settings(work: Working) -> list[Finding]:
    carbon, rules = work.settings.carbon, work.rules
    not_offered: list[tuple[str, Text]] = []
    if rules.restoration.discount != "share_of_half_width":
        given = [key for key in ("model_discount_pct", "model_source") if getattr(carbon, key) is not None]
        not_offered += [(key, Text("BCR0001's model discount", "el descuento por modelo de BCR0001")) for key in given]
    if carbon.soil_release != "once" and not (rules.conservation and rules.conservation.soil_release_years > 1):
        not_offered.append(("soil_release", Text("a slow release of soil", "una liberación lenta del suelo")))
    if carbon.methane and rules.water is None:
        not_offered.append(("methane", Text("methane from the water regime", "el metano del régimen hídrico")))
    if rules.conservation is None:
        not_offered += [("pools", POOLS[pool]) for pool in carbon.pools if pool not in rules.restoration.pools]
    findings = [_NOT_OFFERED.in_settings(f"carbon.{key}", name=rules.name, what=what) for key, what in not_offered]
    if rules.conservation is None:
        conserved = work.data.strata("conservation")
        findings += _NOT_OFFERED.on_rows(
            conserved, "strata", "activity", name=rules.name, what=_ACTIVITIES["conservation"]
        )
    if carbon.model_discount_pct is not None and carbon.model_source is not None:
        why = Text("together with carbon.model_discount_pct", "junto con carbon.model_discount_pct")
        findings.append(_CONFLICT.in_settings("carbon.model_source", why=why))
    if carbon.methane and rules.water and not work.has_rows("water_regime"):
        why = Text("without the table water_regime", "sin la tabla régimen hídrico")
        findings.append(_CONFLICT.in_settings("carbon.methane", why=why))
    if rules.water == "all_gases" and not work.counts("soil") and work.rows("water_regime"):
        why = Text(
            "without soil while there is a table water_regime", "sin el suelo mientras haya una tabla régimen hídrico"
        )
        findings.append(_CONFLICT.in_settings("carbon.pools", why=why))
    return findings


def _equations(work: Working) -> list[Finding]:
    try:
        tree_equations(work.settings.allometry)
    except Refusal as refusal:
        return refusal.findings
    return []


def _tables(work: Working) -> list[Finding]:
    restores, conserves = (not work.data.strata(activity).is_empty() for activity in ("restoration", "conservation"))
    rules = work.rules

    def is_covered(pool: Pool) -> bool:
        by_bcr0001 = restores and rules.restoration.discount == "share_of_half_width"
        restores_by_default = restores and rules.restoration.default_soil is not None
        conserves_by_default = conserves and rules.conservation is not None and rules.conservation.default_soil
        if pool == "soil" and (restores_by_default or conserves_by_default):
            return True
        if by_bcr0001 and (pool in ("deadwood", "litter") or (pool == "shrubs" and work.has_rows("shrub_cover"))):
            return True
        needs_plots = restores and pool in ("trees", "roots")
        return conserves and not needs_plots and bool(work.rows("factors", pool=pool))

    return [
        _NO_TABLE.in_settings("carbon.pools", pool=f'"{pool}"', table=POOL_TABLES[pool])
        for pool in work.settings.carbon.pools
        if not work.has_rows(POOL_TABLES[pool]) and not is_covered(pool)
    ]


def _campaigns(work: Working) -> list[Finding]:
    baseline, tables = work.settings.carbon.baseline_campaign, work.data.tables
    findings: list[Finding] = []
    if baseline and not any((tables[name]["campaign"] == baseline).any() for name in ("plots", "shrub_cover")):
        findings.append(_NO_BASELINE_PLOTS.in_settings("carbon.baseline_campaign", campaign=baseline))
    if work.has_rows("trees") and work.period.campaign:
        trees = work.data.plot_values.filter(campaign=work.period.campaign, pool="trees")
        if trees.height and trees["records"].sum() == 0:
            findings.append(_NO_TREE_ROWS.finding({"campaign": work.period.campaign}, table="trees"))
    return findings


def _rows(work: Working) -> list[Finding]:
    tables, rules = work.data.tables, work.rules

    def outside(table: str, activity: str) -> pl.DataFrame:
        return tables[table].join(work.data.strata(activity), on="stratum", how="anti", maintain_order="left")

    def unused(table: str, column: str | None, rows: pl.DataFrame, en: str, es: str) -> list[Finding]:
        return _UNUSED.on_rows(rows, table, column, why=Text(en, es).format(name=rules.name))

    findings: list[Finding] = []
    for table in ("baseline_removals", "displacement", "wetland_loss", "shrub_cover"):
        findings += _WRONG_ACTIVITY.on_rows(
            outside(table, "restoration"), table, "stratum", activity=_ACTIVITIES["restoration"]
        )
    for table in ("factors", "land_cover", "soil_units", "converted_soil"):
        why = ("the table serves conservation strata only", "la tabla solo sirve para estratos de conservación")
        findings += unused(table, "stratum", outside(table, "conservation"), *why)
    unchosen = tables["factors"].filter(~pl.col("pool").is_in(list(work.settings.carbon.pools)))
    findings += unused(
        "factors", "pool", unchosen, "the pool is not in carbon.pools", "el depósito no está en carbon.pools"
    )
    if not (rules.conservation and rules.conservation.national_inventory_exempt):
        why = (
            "{name} does not waive the discount of national factors",
            "{name} no exime del descuento a los factores nacionales",
        )
        findings += unused("factors", "national_inventory", tables["factors"].filter("national_inventory"), *why)
    if not (
        rules.conservation and rules.conservation.deep_soil_by_difference and work.settings.carbon.soil_depth_cm > 30
    ):
        why = ("it serves BCR0003 below 30 cm only", "solo sirve para BCR0003 por debajo de 30 cm")
        findings += unused("converted_soil", None, tables["converted_soil"], *why)
    if not counts_water(work):
        why = (
            "it serves BCR0003, and BCR0007 with carbon.methane",
            "sirve para BCR0003, y para BCR0007 con carbon.methane",
        )
        findings += unused("water_regime", None, tables["water_regime"], *why)
    sampled = work.data.plot_values.filter(campaign=work.period.campaign or "", pool="shrubs")
    is_sampled = sampled.join(work.data.strata("restoration"), on="stratum", how="semi").height > 0
    if not work.counts("shrubs") or rules.restoration.discount != "share_of_half_width" or is_sampled:
        why = (
            "cover counts only where restoration follows BCR0001, shrubs are a chosen pool and no quadrat measures "
            "them",
            "la cobertura solo cuenta si la restauración sigue BCR0001, los arbustos son un depósito elegido y ningún "
            "cuadrante los mide",
        )
        findings += unused("shrub_cover", None, tables["shrub_cover"], *why)
    return findings
