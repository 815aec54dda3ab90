"""The working behind additionality: alternatives, barriers, and the investment analysis with its sensitivity."""

from ...schema.plan_results import Alternative, InvestmentAnalysis
from ...schema.text import Text
from ..document import Badge, Block, Cell, Facts, Number, Section, Subject
from ..formats import significant
from .plan_grids import recorded, results_grid, rounded, with_aside

_METHODS = {
    "simple_cost": Text("Simple cost (option I)", "Costo simple (opción I)"),
    "comparison": Text("Comparison of investments (option II)", "Comparación de inversiones (opción II)"),
    "benchmark": Text("Benchmark (option III)", "Valor de referencia (opción III)"),
}
_ASSUMPTIONS = {
    "investment": Text("Investment", "Inversión"),
    "cost": Text("Running costs", "Costos de operación"),
    "revenue": Text("Revenue", "Ingresos"),
    "discount_rate": Text("Discount rate", "Tasa de descuento"),
}
_WITH_CREDITS = Text("with credits", "con créditos")
_RETURNS = {Text("NPV", "VPN"): rounded("npv", 0), Text("IRR (%)", "TIR (%)"): rounded("irr_pct", 1)}
_HOLDS = {True: Badge(Text("Yes", "Sí"), "good"), False: Badge(Text("No", "No"), "bad")}


def additionality_section(subject: Subject) -> Section:
    title, plan = Text("Additionality analysis", "Análisis de adicionalidad"), subject.results.plan
    if plan is None:
        return Section(title)
    columns = {
        **recorded("alternatives", "alternative", "kind"),
        Text("Legal test", "Prueba legal"): _legal_test,
        Text("Barriers", "Barreras"): lambda row: Number(len(row.barriers), 0),
        **recorded("alternatives", "evidence"),
    }
    barriers = [barrier for alternative in plan.alternatives for barrier in alternative.barriers]
    prevented = recorded("barriers", "barrier", "category", "alternative", "evidence")
    blocks = [
        *results_grid(subject, Text("Alternative land uses", "Usos alternativos"), plan.alternatives, columns),
        *results_grid(
            subject, Text("Barriers, and what each prevents", "Barreras y lo que impiden"), barriers, prevented
        ),
        *(_investment(subject, plan.investment) if plan.investment else []),
    ]
    return Section(title, blocks)


def _legal_test(alternative: Alternative) -> Text:
    if alternative.lawful:
        return Text("lawful", "legal")
    if alternative.retained:
        return Text("unlawful but widespread: kept", "ilegal pero generalizada: se mantiene")
    return Text("unlawful: removed", "ilegal: se descarta")


def _investment(subject: Subject, analysis: InvestmentAnalysis) -> list[Block]:
    assumed: list[tuple[Text, Cell]] = [(Text("Method", "Método"), _METHODS[analysis.option])]
    if settings := subject.settings.compliance.investment:
        assumed += [
            (Text("Discount rate (% a year)", "Tasa de descuento (% anual)"), significant(settings.discount_rate_pct)),
            (Text("Source of the rate", "Fuente de la tasa"), settings.rate_source),
            (Text("Currency", "Moneda"), settings.currency),
        ]
    returns = {
        Text("Alternative", "Alternativa"): lambda row: with_aside(row.alternative, row.with_credits and _WITH_CREDITS),
        **_RETURNS,
        Text("Benefits / costs", "Beneficio / costo"): rounded("benefit_cost_ratio", 2),
        Text("Payback (years)", "Recuperación (años)"): "payback_years",
    }
    cases = {
        Text("Assumption", "Supuesto"): lambda row: _ASSUMPTIONS[row.assumption],
        Text("Change (%)", "Cambio (%)"): "change_pct",
        **_RETURNS,
        Text("NPV to beat", "VPN por superar"): rounded("npv_to_beat", 0),
        Text("Unattractive", "No es atractivo"): lambda row: _HOLDS[row.unattractive],
    }
    sensitivity = Text("Sensitivity of the project without credits", "Sensibilidad del proyecto sin créditos")
    return [
        Facts([(label, value) for label, value in assumed if value is not None]),
        *results_grid(subject, Text("Financial indicators", "Indicadores financieros"), analysis.appraisals, returns),
        *results_grid(subject, sensitivity, analysis.variations, cases, analysis),
    ]
