"""The package's README and the JSON Schema of results.json."""

import json
import textwrap

from ..schema.results import Results
from ..schema.text import Language, Text

_WIDTH = 100
_HEADING = Text(
    "{name}\nProject {project}, period {period} ({start} to {end}), version {version}: {status}",
    "{name}\nProyecto {project}, periodo {period} (del {start} al {end}), versión {version}: {status}",
)
_STATUS = {"final": Text("final", "final"), "draft": Text("DRAFT, not for issuance", "BORRADOR, no apto para emisión")}
_CONTENTS = {
    "report/": Text(
        "The report (PDF and HTML), the workbook, the results and their working",
        "El informe (PDF y HTML), el libro de cálculo, los resultados y su desarrollo",
    ),
    "issuance.csv": Text("Credits by vintage", "Créditos por vigencia"),
    "project/": Text(
        "The settings, original input files and review logs",
        "Los ajustes, los archivos de entrada originales y las bitácoras de revisión",
    ),
    "earlier/": Text(
        "Earlier versions that this one rests on or replaces, if any",
        "Versiones anteriores en las que esta se apoya o a las que reemplaza, si las hay",
    ),
    "results.schema.json": Text("The JSON Schema of report/results.json", "El JSON Schema de report/results.json"),
    "package.json": Text(
        "The package's format; report/manifest.json lists the software used",
        "El formato del paquete; report/manifest.json indica el software usado",
    ),
    "SHA256SUMS": Text("The SHA-256 of every other file", "El SHA-256 de cada uno de los demás archivos"),
}
_HOW = Text(
    "To check this package, install landmrv and run `landmrv verify` on the zip. It checks the sums, recomputes the "
    "period from project/ and names any difference. Nothing else is needed.",
    "Para comprobar este paquete, instale landmrv y ejecute `landmrv verify` sobre el zip. Comprueba las sumas, "
    "recalcula el periodo a partir de project/ y señala cualquier diferencia. No se necesita nada más.",
)
_MEANING = Text(
    "The digest that it prints is the SHA-256 of SHA256SUMS. It identifies these exact files. It is not a signature: "
    "it does not show who made them or when, nor that the field records are true.",
    "La huella que imprime es el SHA-256 de SHA256SUMS. Identifica exactamente estos archivos. No es una firma: no "
    "demuestra quién los hizo ni cuándo, ni que los registros de campo sean ciertos.",
)


def readme(results: Results, language: Language) -> bytes:
    heading = _HEADING.format(**{**dict(results), "status": _STATUS[results.status]})
    parts = [
        heading.of(language),
        "\n".join(f"{name:<21}{words.of(language)}" for name, words in _CONTENTS.items()),
        *(textwrap.fill(words.of(language), _WIDTH) for words in (_HOW, _MEANING)),
    ]
    return ("\n\n".join(parts) + "\n").encode()


def results_schema() -> bytes:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **Results.model_json_schema()}
    return (json.dumps(_open_ended(schema), indent=2, ensure_ascii=False) + "\n").encode()


def _open_ended(part: object) -> object:
    """A later release may add fields within the same format, and a registry's copy of the schema must allow them."""
    if isinstance(part, dict):
        kept = {key: value for key, value in part.items() if (key, value) != ("additionalProperties", False)}
        return {key: _open_ended(value) for key, value in kept.items()}
    return [_open_ended(each) for each in part] if isinstance(part, list) else part
