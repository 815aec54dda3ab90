"""What can be wrong with project.toml, and pydantic's errors in those words."""

import re
from collections.abc import Iterator
from typing import Any, get_args

from pydantic import BaseModel
from pydantic_core import ErrorDetails

from ..schema.findings import Check, Finding
from ..schema.settings import Settings
from ..schema.text import Text
from .file_problems import DID_YOU_MEAN
from .names import name_key, nearest
from .toml_lines import KeyPath

# fmt: off
NOT_TOML = Check(
    "invalid_toml", "error", Text("This is not valid TOML ({why}): {line}", "Esto no es TOML válido ({why}): {line}"),
    Text("{fix}", "{fix}"))
UNKNOWN = Check(
    "unknown_setting", "error", Text("There is no such setting.{hint}", "No existe ese ajuste.{hint}"),
    Text("Correct or remove it. The settings here are: {known}.",
         "Corríjalo o quítelo. Los ajustes aquí son: {known}."))
MISSING = Check(
    "missing_setting", "error", Text("This setting is needed.", "Falta este ajuste."),
    Text("Add it; docs/settings.md describes it.", "Añádalo; docs/settings.md lo describe."))
INVALID = Check(
    "invalid_setting", "error", Text("{value} is not allowed.{hint}", "No se admite {value}.{hint}"),
    Text("{fix}", "{fix}"))
CONTRADICTORY = Check(
    "invalid_setting", "error", Text("{why}.", "{why}."),
    Text("Correct it; docs/settings.md describes it.", "Corríjalo; docs/settings.md lo describe."))
REPEATED_PERIOD = Check(
    "repeated_period", "error",
    Text('Another period is called "{other}", and capitals do not tell folders apart.',
         'Otro periodo se llama "{other}", y las mayúsculas no distinguen las carpetas.'),
    Text("Give each period its own id.", "Dé a cada periodo su propio id."))
BACKWARD_PERIOD = Check(
    "backward_period", "error",
    Text("The period ends on {end}, which is not after its start, {start}.",
         "El periodo termina el {end}, que no es posterior a su inicio, {start}."),
    Text("Correct one of the two dates.", "Corrija una de las dos fechas."))
FIRST_PERIOD = Check(
    "first_period_start", "error",
    Text("The first period starts on {start}, but project.start_date is {expected}.",
         "El primer periodo empieza el {start}, pero project.start_date es {expected}."),
    Text("Make the two dates the same.", "Haga que las dos fechas coincidan."))
_START_NEXT_DAY = Text("Both days are part of a period: start this one on {expected}, or change the other's end.",
                       "Un periodo incluye sus dos fechas: empiece este el {expected} o cambie el fin del otro.")
PERIOD_GAP = Check(
    "period_gap", "error",
    Text('There is a gap between the end of "{other}" and {start}.',
         'Hay un vacío entre el fin de "{other}" y {start}.'),
    _START_NEXT_DAY)
PERIOD_OVERLAP = Check(
    "period_overlap", "error",
    Text('Starting on {start}, the period overlaps "{other}".',
         'Al empezar el {start}, el periodo se solapa con "{other}".'),
    _START_NEXT_DAY)
REPEATED_POOL = Check(
    "repeated_pool", "error", Text('"{pool}" is listed twice.', '"{pool}" aparece dos veces.'),
    Text("List each pool once.", "Incluya cada depósito una sola vez."))

GIVE_DATE = Text("Give a date between 1700 and 2200, year first, as in 2024-03-31.",
                 "Indique una fecha entre 1700 y 2200, empezando por el año, como en 2024-03-31.")
GIVE_NUMBER = Text("Give a number, with a decimal point and no unit, as in 0.47.",
                   "Indique un número, con punto decimal y sin unidad, como en 0.47.")
_GIVE_SECTION = Text("It is a section: write its name in brackets, with its settings below.",
                     "Es una sección: escriba su nombre entre corchetes y sus ajustes debajo.")
_GIVE_LIST = Text('Give a list, as in ["a", "b"]. A list of sections takes double brackets, as in [[periods]].',
                  'Indique una lista, como ["a", "b"]. Una lista de secciones lleva corchetes dobles: [[periods]].')
_GIVE_TEXT = Text("It cannot be blank.", "No puede quedar en blanco.")

# By the start of the type of pydantic's error; the first that fits is taken.
_FIXES = {
    "literal_error": Text("Use one of: {expected}.", "Use uno de: {expected}."),
    "greater_than_equal": Text("Give {ge} or more.", "Indique {ge} o más."),
    "greater_than": Text("Give more than {gt}.", "Indique más de {gt}."),
    "less_than_equal": Text("Give {le} or less.", "Indique {le} o menos."),
    "less_than": Text("Give less than {lt}.", "Indique menos de {lt}."),
    "too_short": Text("List at least {min_length}.", "Incluya al menos {min_length}."),
    "too_long": Text("List at most {max_length}.", "Incluya como máximo {max_length}."),
    "string_too_long": Text("Use at most {max_length} characters.", "Use como máximo {max_length} caracteres."),
    "string_too_short": Text("Use {min_length} or more characters.", "Use {min_length} o más caracteres."),
    "string_pattern": Text("It must match the pattern {pattern}.", "Debe seguir el patrón {pattern}."),
    "string": Text("Give text, in quotation marks.", "Indique un texto, entre comillas."),
    "int": Text("Give a whole number.", "Indique un número entero."),
    "bool": Text("Give true or false.", "Indique true o false."),
    "float": GIVE_NUMBER, "finite": GIVE_NUMBER, "date": GIVE_DATE,
    "tuple": _GIVE_LIST, "list": _GIVE_LIST, "model": _GIVE_SECTION, "dict": _GIVE_SECTION,
}

# What the faulty line holds, or tomllib says, and the cure.
_SYNTAX_FIXES = {
    "[“”‘’]": Text('Use straight quotation marks (").', 'Use comillas rectas (").'),
    r"=\s*-?[\d.]+,\d+\s*(#.*)?\n": GIVE_NUMBER,
    r"=\s*\d+[-/]\d+[-/]\d+": GIVE_DATE,
    r'"[^"]*\\.*\n.*(Unescaped|hex)': Text("Write paths with / in place of \\.", "Use / en las rutas en vez de \\."),
    r"\n.*(overwrite|twice)": Text("It is given twice: keep one.", "Aparece dos veces: deje solo una."),
    "": Text('Write each setting as name = value, with text in quotation marks: name = "text".',
             'Escriba cada ajuste como nombre = valor, con el texto entre comillas: nombre = "texto".'),
}
# fmt: on

_BELONGS = Text(" It belongs under [{section}].", " Va en la sección [{section}].")


def syntax_finding(error: Exception, text: str) -> Finding:
    lines = text.rstrip("\n").split("\n")
    why, _, place = str(error).partition(" (at ")
    number = int(found[1]) if (found := re.match(r"line (\d+)", place)) else len(lines)
    line = lines[min(number, len(lines)) - 1].strip()[:200]
    fix = next(fix for sign, fix in _SYNTAX_FIXES.items() if re.search(sign, f"{line}\n{why}"))
    return NOT_TOML.finding({"why": why[:100], "line": line, "fix": fix}, row=number)


def allowed_values(error: ErrorDetails) -> list[str]:
    return re.findall(r"'([^']*)'", str(error.get("ctx", {}).get("expected", "")))


def validation_finding(error: ErrorDetails, path: KeyPath) -> Finding:
    kind, context, value = error["type"], error.get("ctx", {}), error["input"]
    if kind == "missing":
        return MISSING.finding()
    if kind == "extra_forbidden":
        return _unknown(path)
    fix = next((fix for start, fix in _FIXES.items() if kind.startswith(start)), None)
    if fix is None:
        # A validator may raise ValueError(Text(...)) to be read in both languages.
        why = next(iter(getattr(context.get("error"), "args", ())), error["msg"])
        why = why if isinstance(why, Text) else Text(str(why), f"valor no válido: {why}")
        return CONTRADICTORY.finding({"why": Text(*(each[:1].upper() + each[1:] for each in (why.en, why.es)))})
    allowed = allowed_values(error)
    near = nearest(str(value), {name_key(each): each for each in allowed}, 0.7)
    if allowed:
        context = {"expected": [f'"{each}"' for each in allowed]}
    is_blank = kind.startswith("string") and isinstance(value, str) and not value.strip()
    return invalid(value, _GIVE_TEXT if is_blank else fix.format(**context), near)


def invalid(value: object, fix: Text, near: str | None = None) -> Finding:
    shown = f'"{value[:80]}"' if isinstance(value, str) else str(value)[:80]
    shown = shown.lower() if isinstance(value, bool) else shown
    return INVALID.finding({"value": shown, "fix": fix, "hint": DID_YOU_MEAN.format(name=near) if near else ""})


def _unknown(path: KeyPath) -> Finding:
    name = str(path[-1])
    models: list[type[BaseModel]] = [Settings]
    for part in path[:-1]:
        fields = [model.model_fields[part] for model in models if isinstance(part, str) and part in model.model_fields]
        models = [inner for field in fields for inner in _models_in(field.annotation)] or models
    known = [field for model in models for field in model.model_fields]
    sections = [
        section
        for section, field in Settings.model_fields.items()
        if any(name in model.model_fields for model in _models_in(field.annotation))
    ]
    near = nearest(name, {name_key(each): each for each in known}, 0.85 if sections else 0.6)
    hint = DID_YOU_MEAN.format(name=near) if near else _BELONGS.format(section=sections[0]) if sections else ""
    return UNKNOWN.finding({"hint": hint, "known": known})


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
