"""The restoration strata and campaigns that a period compares."""

from dataclasses import dataclass

from ...schema.findings import Check, Refusal
from ...schema.text import Text
from ..figure import Figure, total
from ..ledger import Record, Term
from ..working import Working

LOST_AREA = Term("wetland_loss.area_ha", "restoration", "A_lost", "ha", "Wetland area lost", "Área de humedal perdida")
_AREA_LEFT = Term(
    "strata.remaining_ha",
    "change",
    "A′",
    "ha",
    "Area left after earlier losses",
    "Área que queda tras las pérdidas anteriores",
    "R14",
)

_NO_CAMPAIGN = Check(
    "campaign_needed",
    "error",
    Text(
        "Period {period} has restoration strata but no campaign.",
        "El periodo {period} tiene estratos de restauración, pero no campaña.",
    ),
    Text(
        'Add `campaign = "…"` to the period: the field campaign that closes it.',
        'Agregue `campaign = "…"` al periodo: la campaña de campo que lo cierra.',
    ),
)
_CAMPAIGN_USED = Check(
    "campaign_used_twice",
    "error",
    Text(
        'Campaign "{campaign}" closes period {period}, but is the baseline or closes an earlier period too.',
        'La campaña "{campaign}" cierra el periodo {period}, pero también es la línea base o cierra uno anterior.',
    ),
    Text("Give each period a campaign of its own.", "Dé a cada periodo su propia campaña."),
)
_NO_PLOTS = Check(
    "campaign_without_plots",
    "error",
    Text(
        'Campaign "{campaign}", which closes period {period}, has no plots in restoration strata.',
        'La campaña "{campaign}", que cierra el periodo {period}, no tiene parcelas en estratos de restauración.',
    ),
    Text(
        "Add its plots, or check how the campaign is spelt in project.toml and in plots.",
        "Agregue sus parcelas, o revise cómo está escrita la campaña en project.toml y en parcelas.",
    ),
)
_NOT_BEGUN = Check(
    "plots_before_start",
    "warning",
    Text(
        'Stratum "{stratum}" starts after period {period}. Its plots of "{campaign}" earn nothing, and are its opening '
        "stock (ruling C8).",
        'El estrato "{stratum}" empieza después del periodo {period}. Sus parcelas de "{campaign}" no generan '
        "créditos, "
        "y son sus existencias iniciales (criterio C8).",
    ),
    Text(
        "Check its start. If it is right, accept this warning.",
        "Revise su inicio. Si es correcto, acepte esta advertencia.",
    ),
)


@dataclass(frozen=True)
class Land:
    strata: list[Record]
    """Those that have begun."""
    closing: str
    opening: str | None
    earlier: list[str]
    """Every campaign before the closing one."""
    credited: list[str]
    """Those of `earlier` that closed a period."""


def restored_land(work: Working) -> Land | None:
    """None while no restoration stratum has begun."""
    closing = work.period.campaign
    plotted = set(work.data.tables["plots"].filter(campaign=closing)["stratum"].unique()) if closing else set()
    named = {"period": work.period.id, "campaign": closing}
    strata: list[Record] = []
    for stratum in work.rows("strata", activity="restoration"):
        if work.joined_on(stratum) <= work.period.end:
            strata.append(stratum)
        elif stratum["stratum"] in plotted:
            work.findings.append(_NOT_BEGUN.on_record(stratum, "strata", "start_date", **named))
    if not strata:
        return None
    if closing is None:
        raise Refusal([_NO_CAMPAIGN.in_settings("periods.campaign", **named)])
    credited = [period.campaign for period in work.earlier_periods if period.campaign]
    earlier = [campaign for campaign in (work.settings.carbon.baseline_campaign, *credited) if campaign]
    if closing in earlier:
        raise Refusal([_CAMPAIGN_USED.in_settings("periods.campaign", **named)])
    if not any(stratum["stratum"] in plotted for stratum in strata):
        raise Refusal([_NO_PLOTS.finding(named, table="plots", column="campaign")], "waiting_for_inputs")
    return Land(strata, closing, earlier[-1] if earlier else None, earlier, credited)


def lost_area_ha(work: Working, loss: Record) -> Figure:
    scope = {"stratum": loss["stratum"], "date": str(loss["date"]), "scenario": loss["scenario"]}
    return work.ledger.cell(LOST_AREA, "wetland_loss", loss, "area_ha", **scope)


def standing_area_ha(work: Working, stratum: Record) -> Figure:
    """The stratum's area when the period opens. Land lost earlier was charged then, and gains nothing more."""
    lost = [
        lost_area_ha(work, loss)
        for loss in work.events("wetland_loss", stratum)
        if loss["scenario"] == "project" and max(loss["date"], work.joined_on(stratum)) < work.period.start
    ]
    if not lost:
        return work.area_ha(stratum)
    return work.ledger.step(_AREA_LEFT, work.area_ha(stratum) - total(lost), stratum=stratum["stratum"])
