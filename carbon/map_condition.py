"""Whether the land-cover maps are accurate enough for a final report."""

from ..schema.conditions import Condition
from ..schema.period_data import PeriodData
from ..schema.text import Text
from .methodologies import METHODOLOGIES

_UNKNOWN = Text(
    "It must be {needed}. Give an accuracy sample, or set declarations.map_accuracy_pct.",
    "Debe ser {needed}. Aporte una muestra de exactitud, o defina declarations.map_accuracy_pct.",
)
_KNOWN = Text(
    "Overall accuracy is {accuracy}%, and must be {needed}.",
    "La exactitud global es {accuracy} %, y debe ser {needed}.",
)
_AT_LEAST = Text("at least {threshold}%", "de al menos {threshold} %")
_OVER = Text("over {threshold}%", "mayor que {threshold} %")


def map_accuracy_condition(data: PeriodData, measured_pct: float | None) -> Condition | None:
    """None without conservation. A measured accuracy wins over a declared one."""
    rules = METHODOLOGIES[data.settings.project.methodology].conservation
    if rules is None or data.strata("conservation").is_empty():
        return None
    known = (measured_pct, data.period.map_accuracy_pct, data.settings.declarations.map_accuracy_pct)
    accuracy_pct = next((round(value, 9) for value in known if value is not None), None)
    needed = (_AT_LEAST if rules.map_accuracy_may_equal else _OVER).format(threshold=rules.map_accuracy_pct)
    is_met = accuracy_pct is not None and (
        accuracy_pct >= rules.map_accuracy_pct
        if rules.map_accuracy_may_equal
        else accuracy_pct > rules.map_accuracy_pct
    )
    return Condition(
        id="map_accuracy",
        title=Text("Accuracy of the land-cover maps", "Exactitud de los mapas de coberturas"),
        reference=rules.map_accuracy_reference,
        state="met" if is_met else "open" if accuracy_pct is None else "failed",
        basis="declared" if measured_pct is None else "computed",
        detail=_UNKNOWN.format(needed=needed)
        if accuracy_pct is None
        else _KNOWN.format(accuracy=round(accuracy_pct, 2), needed=needed),
        blocks_final=not is_met,
    )
