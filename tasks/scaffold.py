"""A new project folder, and blank sheets for any table."""

import datetime as dt
import json
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path

from ..carbon.methodologies import METHODOLOGIES
from ..inputs.layout import header_name
from ..reports.blank_sheets import blank_csv, blank_workbook
from ..schema.columns import Table
from ..schema.findings import SETTINGS_FILE, UsageError
from ..schema.tables import TABLES
from ..schema.text import Language, Text, fold

_FIRST_TABLES = {
    "BCR0001": ("strata", "plots", "trees", "fires"),
    "BCR0003": ("strata", "factors", "land_cover", "plots", "trees", "quadrats", "soil", "fires"),
}
_WETLAND_TABLES = (*_FIRST_TABLES["BCR0003"], "deadwood")
_FIRST_POOLS = {"BCR0001": ["trees", "roots"], "BCR0003": ["herbs", "soil"]}

# Each line of project.toml with its comment; a line that starts with # is optional.
# fmt: off
_PROJECT = (
    ("", Text("Replace the name and the dates. docs/settings.md describes every setting.",
              "Cambie el nombre y las fechas. docs/settings.md describe todos los ajustes.")),
    ("[project]", None),
    ("id = {id}", Text("A short name that never changes", "Un nombre corto que nunca cambia")),
    ("name = {name}", Text("As reports show it", "Como aparece en los informes")),
    ('methodology = "{methodology}"', None),
    ("start_date = {start}", Text("The first day of the first period", "El primer día del primer periodo")),
    ('language = "{language}"', Text("en or es: of reports and messages", "en o es: de los informes y mensajes")),
    ("reserve_pct = 20", Text("Share of each vintage held back", "Parte de cada vigencia que se retiene")),
    ("", Text("One block for each monitoring period, with no gap between them. Both days are included.",
              "Un bloque por cada periodo de monitoreo, sin vacíos entre ellos. Ambos días se incluyen.")),
    ("[[periods]]", None),
    ('id = "MP1"', None),
    ("start = {start}", None),
    ("end = {end}", None),
    ('{restores}campaign = "C1"', Text("The field campaign that closes it; restoration needs one",
                                       "La campaña de campo que lo cierra; la restauración la necesita")),
    ("", Text("Pools: {offered}.", "Depósitos: {offered}.")),
    ("[carbon]", None),
    ("pools = {pools}", None),
    ('# baseline_campaign = "C0"', Text("The campaign before the start; without it, planted trees open at zero",
                                        "La campaña previa al inicio; sin ella, lo plantado parte de cero")),
    ('change_method = "independent"', Text('"remeasured" if the same plots are measured each time',
                                           '"remeasured" si cada vez se miden las mismas parcelas')),
    ("soil_depth_cm = 30", None),
    ("", Text("A named equation, or an expression in kg such as \"0.251 * wood_density * dbh_cm ** 2.46\".",
              "Una ecuación con nombre, o una expresión en kg como \"0.251 * wood_density * dbh_cm ** 2.46\".")),
    ("[allometry]", None),
    ('default = "chave2014"', Text("Needs diameter, height and wood density", "Necesita diámetro, altura y densidad")),
    ("", Text("Needed for default dead wood, litter, burning and drained peat.",
              "Se necesita para los valores por defecto de madera muerta, hojarasca, quemas y turba drenada.")),
    ("[site]", None),
    ('# biome = "tropical"', None),
    ("# elevation_m = 100", None),
    ("# precipitation_mm = 2000", None),
    ("", Text("A final report needs those that apply. Write the reasons in your own words.",
              "El informe final necesita las que apliquen. Escriba los motivos con sus palabras.")),
    ("[declarations]", None),
    ('# baseline_removals_zero = ""', Text("Restoration: why earlier trees add nothing (BCR0001 15.1)",
                                           "Restauración: por qué los árboles previos no suman (BCR0001 15.1)")),
    ('# displacement_zero = ""', Text("Restoration: why no farming is displaced (BCR0001 15.3)",
                                      "Restauración: por qué no se desplaza actividad agropecuaria (BCR0001 15.3)")),
)
_CONSERVATION = (
    ("# map_accuracy_pct = 0", Text("Conservation: overall accuracy of the land-cover maps",
                                    "Conservación: exactitud global de los mapas de coberturas")),
)
# fmt: on


def require_empty(folder: Path) -> None:
    if folder.exists() and (not folder.is_dir() or any(not path.name.startswith(".") for path in folder.iterdir())):
        raise UsageError(f"{folder} already holds files. Choose a new or empty folder.")


def start_project(folder: Path, methodology: str, language: Language, sheet_format: str) -> list[Path]:
    """Gives the files written. Files that are there already are kept."""
    if methodology.upper() not in METHODOLOGIES:
        raise UsageError(f'There is no methodology "{methodology}". Choose one of: {", ".join(METHODOLOGIES)}.')
    settings, methodology = folder / SETTINGS_FILE, methodology.upper()
    if settings.exists() or folder.is_file():
        raise UsageError(f"{settings if settings.exists() else folder} exists already. Choose another folder.")
    sheets = write_blank_sheets(folder, _FIRST_TABLES.get(methodology, _WETLAND_TABLES), language, sheet_format)
    settings.write_text(_commented_settings(folder.resolve().name, methodology, language), encoding="utf-8")
    return [settings, *sheets]


def write_blank_sheets(folder: Path, names: Iterable[str], language: Language, sheet_format: str) -> list[Path]:
    """Gives the files written: none for a table that has a file of that name."""
    written: list[Path] = []
    for table in [_table_named(name) for name in names]:
        path = folder / "inputs" / f"{fold(table.label.es) if language == 'es' else table.name}.{sheet_format}"
        if not path.exists():
            headers = [header_name(column).of(language) for column in table.columns]
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(blank_csv(headers) if sheet_format == "csv" else blank_workbook(table, headers, language))
            written.append(path)
    return written


def _table_named(name: str) -> Table:
    known = {fold(spelling): table for table in TABLES.values() for spelling in (table.label.es, table.name)}
    if fold(name) in known:
        return known[fold(name)]
    near = get_close_matches(fold(name), known, n=1)
    hint = f'Did you mean "{near[0]}"?' if near else f"The tables are: {', '.join(TABLES)}."
    raise UsageError(f'There is no table "{name}". {hint}')


def _commented_settings(name: str, methodology: str, language: Language) -> str:
    rules, year = METHODOLOGIES[methodology], dt.date.today().year - 1
    values = {
        "id": json.dumps(fold(name).replace("_", "-") or "project", ensure_ascii=False),
        "name": json.dumps(name.strip() or "project", ensure_ascii=False),
        "methodology": methodology,
        "language": language,
        "start": dt.date(year, 1, 1),
        "end": dt.date(year, 12, 31),
        "restores": "# " if rules.conservation else "",
        "pools": json.dumps(_FIRST_POOLS.get(methodology, ["trees", "roots", "soil"])),
        "offered": ", ".join(TABLES["factors"]["pool"].choices if rules.conservation else rules.restoration.pools),
    }
    lines: list[str] = []
    for line, comment in (*_PROJECT, *(_CONSERVATION if rules.conservation else ())):
        remark = f"# {comment.format(**values).of(language)}" if comment else ""
        lines.append(f"{line.format(**values):<32} {remark}".rstrip() if line else f"\n{remark}")
    return "\n".join(lines).lstrip() + "\n"
