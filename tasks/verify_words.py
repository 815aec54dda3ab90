"""All that `landmrv verify` says."""

import json
from typing import Any, NamedTuple

from ..schema.record_names import value_text
from ..schema.text import Text
from .package_zip import refusing

_LONGEST = 160


class Kind(NamedTuple):
    """Of difference."""

    code: str
    message: Text


def shown(value: Any) -> Text:
    if value is None:
        return Text("nothing", "nada")
    words = json.dumps(value, ensure_ascii=False) if isinstance(value, str | list | dict) else str(value_text(value))
    return Text.verbatim(words if len(words) <= _LONGEST else f"{words[:_LONGEST]}…")


def _kind(code: str, en: str, es: str) -> Kind:
    return Kind(code, Text(en, es))


# fmt: off
NOT_A_PACKAGE = refusing("not_a_package", "The package has no {name}.", "El paquete no tiene {name}.")
UNREADABLE = refusing("package_file_unreadable",
    "This is not as landmrv writes it, or comes from a newer release ({why}).",
    "Esto no es como lo escribe landmrv, o viene de una versión más reciente ({why}).")

MISSING = _kind("missing", "is missing, though {list} names it.", "falta, aunque {list} lo nombra.")
EXTRA = _kind("extra", "is not accounted for in {list}.", "no figura en {list}.")
ALTERED = _kind("altered",
    "was altered: its SHA-256 is not the one in {list}.", "fue alterado: su SHA-256 no es el que figura en {list}.")
BAD_SUM_LINE = _kind("bad_sum",
    "line {line} is not a sum and a name, or repeats a name.",
    "la línea {line} no es una suma y un nombre, o repite un nombre.")
DISAGREES = _kind("disagrees",
    "has {packaged}, but {other} gives {expected}.", "dice {packaged}, pero {other} da {expected}.")
RECOMPUTED = _kind("recomputed",
    "has {packaged}, but the inputs give {expected}.", "dice {packaged}, pero los datos dan {expected}.")
NOT_ON_RECORD = _kind("not_on_record",
    "leaves out the credits on record of {period}'s final version {version} (ruling V3).",
    "omite los créditos registrados de la versión final {version} de {period} (criterio V3).")
NOT_FINAL = _kind("not_final",
    "calls {period} final, but this stops a final report: {title}. {detail}",
    "da {period} por final, pero esto impide un informe final: {title}. {detail}")
NOT_ENDED = _kind("not_ended",
    "reports on a period that ends on {end}, which has not passed.",
    "informa sobre un periodo que termina el {end}, que no ha pasado.")
NO_SUCH_PERIOD = _kind("no_such_period", 'has no period "{period}".', 'no tiene el periodo "{period}".')
REFUSED = _kind("refused", "{why}", "{why}")
NOT_AS_WRITTEN = _kind("not_as_written",
    "is not what this same software writes from the inputs.",
    "no es lo que este mismo software escribe a partir de los datos.")
CREDITS_ABSENT = _kind("workbook_differs",
    "does not show these credits on its first sheet: {credits}.",
    "no muestra estos créditos en su primera hoja: {credits}.")
PAGE_DIFFERS = _kind("page_differs",
    "reads {packaged} where the inputs give {expected}.", "dice {packaged} donde los datos dan {expected}.")

CHECKED_SUMS = Text("The SHA-256 of {count} files, and that none is missing or extra",
                    "El SHA-256 de {count} archivos, y que no falte ni sobre ninguno")
CHECKED_ISSUANCE = Text("issuance.csv, against the results", "issuance.csv, frente a los resultados")
CHECKED_RESULTS = Text("The figures, conditions and review, recomputed from the inputs of: {periods}",
                       "Las cifras, los requisitos y la revisión, recalculados desde los datos de: {periods}")
CHECKED_CHANGES = Text("The changes since version {version}", "Los cambios desde la versión {version}")
CHECKED_FILES = Text("Written again and compared: {files}", "Escritos de nuevo y comparados: {files}")

FIELD_TRUTH = Text("Whether the records and declarations are true, and who made the package",
                   "Si los registros y las declaraciones son ciertos, y quién hizo el paquete")
RECORD_WHOLE = Text("Whether the credits on record are all that the registry has issued",
                    "Si los créditos registrados son todos los que el registro ha emitido")
STOPPED = Text("The figures: the package is too incomplete or faulty to recompute",
               "Las cifras: el paquete está demasiado incompleto o dañado para recalcularlo")
DRAFT_ABSENT = Text("What the package says of {period}'s draft version {version}, which it does not hold",
                    "Lo que el paquete dice del borrador {version} de {period}, que no incluye")
CHANGES_UNCHECKED = Text("The changes since version {version}, whose working is not in the package",
                         "Los cambios desde la versión {version}, cuyo desarrollo no está en el paquete")
RECORD_CHANGES_UNCHECKED = Text("Which records and settings changed since version {version}, whose inputs are absent",
                                "Qué registros y ajustes cambiaron desde la versión {version}, cuyos datos faltan")
WORDING = Text("Wording and formulas: the package says that another build made it (landmrv {release})",
               "La redacción y las fórmulas: el paquete dice que lo hizo otra compilación (landmrv {release})")
OTHER_SOFTWARE = Text("{files}: other software made them. Read the ones that --output writes",
                      "{files}: los hizo otro software. Lea los que escribe --output")
OTHER_TEXTS = Text("{files}: other software wrote them", "{files}: los escribió otro software")
BEYOND_FIRST_PAGE = Text("report.html beyond its status and credits", "report.html, salvo su estado y sus créditos")
BEYOND_CREDITS = Text("calculations.xlsx beyond its credits", "calculations.xlsx, salvo sus créditos")
PICTURES = Text("the pictures in report.html", "las imágenes de report.html")
TEMPLATED = Text("{files}: made with the holder's template, which is never run. Read the ones that --output writes",
                 "{files}: hechos con la plantilla del titular, que nunca se ejecuta. Lea los que escribe --output")
AFTER_DIFFERENCES = Text("The report and the workbook, since the results already differ",
                         "El informe y el libro de cálculo, pues los resultados ya difieren")

DRAFT = Text("This is a draft, not for issuance.", "Es un borrador, no apto para emisión.")
MADE_UP = Text("The record review has made-up answers: nobody read those forms.",
               "La revisión de registros tiene respuestas inventadas: nadie leyó esos formularios.")
OTHER_CODE = Text("The package names this same release of landmrv, but not the same code.",
                  "El paquete nombra esta misma versión de landmrv, pero no el mismo código.")
BY_RELEASE = Text("This software and the package's differ, with no effect on credits, in: {fields}",
                  "Este software y el del paquete difieren, sin efecto en los créditos, en: {fields}")
# fmt: on
