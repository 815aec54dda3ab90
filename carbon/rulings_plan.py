"""How the compliance checklist and the monitoring plan read what the methodologies leave open."""

import re
from collections.abc import Iterable

from ..schema.conditions import Condition
from ..schema.plan_results import PlanResults, PlanRow
from ..schema.text import Text

RULINGS: dict[str, Text] = {
    "P1": Text(
        "A declaration settles only what the data cannot. It never overturns a failure that the data prove, and a "
        "declared failure always stands. Wetland soil under BCR0001, new drainage, a tropical site above 3,000 m and "
        "plots beyond 20° of latitude are signs, not proof: they fail a condition until a declaration explains them.",
        "Una declaración solo resuelve lo que los datos no pueden. Nunca revierte un incumplimiento que los datos "
        "prueban, y un incumplimiento declarado siempre se mantiene. El suelo de humedal bajo BCR0001, un drenaje "
        "nuevo, un sitio tropical sobre 3000 m y parcelas a más de 20° de latitud son indicios, no pruebas: incumplen "
        "la condición hasta que una declaración los explique.",
    ),
    "P2": Text(
        "Soil disturbance is weighed over all strata that have begun, and exactly 10% passes. A blank share is "
        "unknown: the condition is met only if it would hold with all that stratum's soil disturbed.",
        "La perturbación del suelo se pondera sobre todos los estratos iniciados, y el 10 % exacto cumple. Un "
        "porcentaje en blanco es desconocido: solo se cumple si se cumpliría con todo el suelo de ese estrato "
        "perturbado.",
    ),
    "P3": Text(
        "The organic-soil test follows the texts' three criteria, core by core, with adjoining organic layers as one "
        "horizon. One organic core makes its stratum contain organic soil. A core that would be organic for some "
        "value of what was not recorded is undetermined, and fails BCR0001 5(c) until a declaration explains it.",
        "La prueba de suelo orgánico sigue los tres criterios de los textos, núcleo por núcleo, con las capas "
        "orgánicas contiguas como un solo horizonte. Basta un núcleo orgánico para que el estrato contenga suelo "
        "orgánico. Un núcleo que sería orgánico con algún valor de lo no registrado queda indeterminado, e incumple "
        "BCR0001 5(c) hasta que una declaración lo explique.",
    ),
    "P4": Text(
        "An added area must start after the project, and after every validated stratum unless a declaration explains "
        "why not. BCR0003 and BCR0007 say nothing of added areas, nor BCR0007 of the start date: they get the rules "
        "that the other texts share, which leaves out BCR0001's two-year limit.",
        "Un área adicionada debe iniciar después del proyecto, y después de todos los estratos validados salvo que "
        "una declaración lo explique. BCR0003 y BCR0007 no tratan la adición de áreas, ni BCR0007 la fecha de inicio: "
        "se les aplican las reglas comunes a los otros textos, sin el límite de dos años de BCR0001.",
    ),
    "P5": Text(
        "An unlawful land use stays an alternative only if the rule is broken on 30% of the area or more. Only "
        "BCR0001 gives that figure; the other texts get it too. A barrier to the project counts only with evidence; "
        "a barrier to another alternative counts without.",
        "Un uso ilegal sigue siendo alternativa solo si la norma se incumple en el 30 % del área o más. Solo BCR0001 "
        "da esa cifra; se aplica también a los otros textos. Una barrera al proyecto cuenta solo con evidencia; una "
        "barrera a otra alternativa cuenta aun sin ella.",
    ),
    "P6": Text(
        "NPV decides the investment analysis, since IRR may not exist or be unique; a tie is not additional. "
        "Investment, costs, revenue and the rate each move alone, the first three for the project only, and the "
        "project must stay unattractive in every case (BCR0001's sub-step 2d misprints this as attractive).",
        "El VPN decide el análisis de inversión, pues la TIR puede no existir o no ser única; un empate no es "
        "adicional. La inversión, los costos, los ingresos y la tasa varían por separado, los tres primeros solo para "
        "el proyecto, que debe seguir sin ser atractivo en todos los casos (el subpaso 2d de BCR0001 dice por error "
        "atractivo).",
    ),
    "P7": Text(
        "BCR0004's positive list is tested again in every period. Restoration strata count as active restoration. "
        "The 10,000 t limit must hold for the period's net a year, which must be positive. Holdings add up by holder, "
        "and must cover the project's area. Credits improve profitability if they raise the NPV.",
        "La lista positiva de BCR0004 se evalúa de nuevo en cada periodo. Los estratos de restauración cuentan como "
        "restauración activa. El límite de 10 000 t se aplica al neto anual del periodo, que debe ser positivo. Los "
        "predios se suman por titular y deben cubrir el área del proyecto. Los créditos mejoran la rentabilidad si "
        "aumentan el VPN.",
    ),
    "P8": Text(
        "Replanted trees join the number planted. The three-month count is one made 60 to 120 days after a lot's "
        "first planting; each calendar year that begins after day 90 needs another.",
        "Los árboles resembrados se suman a los sembrados. El conteo de los tres meses es el que se hace entre 60 y "
        "120 días después de la primera siembra del lote; cada año calendario que empieza tras el día 90 exige otro.",
    ),
    "P9": Text(
        "MICMAC uses the lowest power, from 2 to 20, whose ranks hold through power 30, or else power 20 with a "
        "warning. Without any loop the powers fall to zero, so the direct matrix is used. High means above the mean.",
        "MICMAC usa la menor potencia, de 2 a 20, cuyo orden se mantiene hasta la potencia 30, o si no la 20 con una "
        "advertencia. Sin ningún ciclo las potencias se anulan, y se usa la matriz directa. Alto es sobre la media.",
    ),
    "P10": Text(
        "Biodiversity indices count records identified to species or to a numbered morphospecies. A record without a "
        "count is one individual. Threatened means vulnerable or worse.",
        "Los índices de biodiversidad cuentan los registros identificados hasta especie o morfoespecie numerada. Un "
        "registro sin conteo es un individuo. Amenazada es vulnerable o peor.",
    ),
}


def cited_by(plan: PlanResults | None, conditions: Iterable[Condition]) -> list[str]:
    """The ids of the rulings above that a period's plan and checklist rest on."""
    parts = [part[0] if isinstance(part, list) and part else part for _, part in plan or ()]
    texts = [part.explanation for part in parts if isinstance(part, PlanRow)] + [each.detail for each in conditions]
    cited = {found for text in texts for found in re.findall(r"\(ruling (P\d+)\)", text.en)}
    return [ruling for ruling in RULINGS if ruling in cited]
