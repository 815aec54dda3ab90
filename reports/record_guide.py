"""How the workbook and `explain` present field records: which columns, under what names, and worked out how."""

from collections.abc import Sequence

import polars as pl

from ..schema.explanation import Rows
from ..schema.findings import Source
from ..schema.inventory_results import ORIGINS
from ..schema.record_names import shown_value
from ..schema.results import Correction
from ..schema.tables import TABLES
from ..schema.text import Language, Text
from ..schema.vocabulary import POOLS
from .formats import capitalised
from .notation import unit_words

Depths = tuple[tuple[float, float], ...]

# `sampled_m2` and the columns of `_DERIVED` are worked out; the others are the table's own.
_ORDER = {
    "trees": "tree stem species habit status dbh_cm height_m height_from wood_density wood_density_from "
    "commercial_height_m volume_m3 equation biomass_kg sampled_m2 biomass_t_ha",
    "quadrats": "quadrat pool area_m2 fresh_kg sample_fresh_g sample_dry_g carbon_pct dry_kg carbon_fraction carbon_kg",
    "soil": "core top_cm bottom_cm organic_matter_pct dry_mass_g cylinder_radius_cm cylinder_height_cm sand_pct "
    "carbon_pct bulk_density_g_cm3 density_from",
    "deadwood": "size_class transect piece length_m diameter_cm wood_density tally counted_diameter_cm "
    "counted_density crossing line_m biomass_t_ha",
}
_DERIVED = {
    "file": Text("File", "Archivo"),
    "source_row": Text("Row", "Fila"),
    "correction": Text("Correction", "Corrección"),
    "height_from": Text("Height from", "Origen de la altura"),
    "wood_density_from": Text("Density from", "Origen de la densidad"),
    "density_from": Text("Density from", "Origen de la densidad"),
    "equation": Text("Equation", "Ecuación"),
    "biomass_kg": Text("Dry mass (kg)", "Masa seca (kg)"),
    "dry_kg": Text("Dry mass (kg)", "Masa seca (kg)"),
    "biomass_t_ha": Text("Dry mass (t/ha)", "Masa seca (t/ha)"),
    "carbon_fraction": Text("Carbon fraction", "Fracción de carbono"),
    "carbon_kg": Text("Carbon (kg)", "Carbono (kg)"),
    "counted_cm": Text("Thickness counted (cm)", "Espesor que cuenta (cm)"),
    "carbon_tc_ha": Text("Carbon (t C/ha)", "Carbono (t C/ha)"),
    "counted_diameter_cm": Text("Diameter used (cm)", "Diámetro usado (cm)"),
    "counted_density": Text("Density used (g/cm³)", "Densidad usada (g/cm³)"),
    "crossing": Text("Pieces × diameter² × density", "Piezas × diámetro² × densidad"),
    "line_m": Text("Line counted (m)", "Línea que cuenta (m)"),
}
_DENSITY_ORIGINS = {
    "measured": ORIGINS["measured"],
    "cylinder": Text("cylinder", "cilindro"),
    "estimate": Text("sand and carbon", "arena y carbono"),
}
# A column that holds nothing but this says nothing.
_USUAL = {
    "status": "alive",
    "height_from": "measured",
    "wood_density_from": "measured",
    "density_from": "measured",
    "equation": 0,
}

_CORRECTION = Text(
    "{column}: corrected from {old} ({reason}; {author})", "{column}: antes era {old} ({reason}; {author})"
)
_BLANK = Text("a blank", "una celda vacía")

STEM_SYMBOLS = Text(
    "D is a stem's diameter (cm), H its height (m), ρ its wood density (g/cm³), H_c its commercial height (m) and V "
    "its volume (m³). The first rule that fits a stem applies.",
    "D es el diámetro del fuste (cm), H su altura (m), ρ la densidad de su madera (g/cm³), H_c su altura comercial (m) "
    "y V su volumen (m³). Se aplica la primera regla que corresponda al fuste.",
)
METHODS = {
    "trees": Text(
        "Each live stem's dry mass comes from its equation; dead stems do not count. A plot's tree biomass is the sum "
        "of mass / area sampled × 10, in t/ha, and its carbon is that × the carbon fraction (ruling S1).",
        "La masa seca de cada fuste vivo sale de su ecuación; los muertos no cuentan. La biomasa arbórea de una "
        "parcela es la suma de masa / área muestreada × 10, en t/ha, y su carbono es ese valor × la fracción de "
        "carbono (criterio S1).",
    ),
    "quadrats": Text(
        "Dry mass is fresh mass × the sample's dry mass / its fresh mass (BCR0007 Eq. 3 to 5). A plot's stock is its "
        "quadrats' carbon / their area × 10, in t C/ha (ruling S3).",
        "La masa seca es el peso fresco × el peso seco de la muestra / su peso fresco (BCR0007 Ec. 3 a 5). La "
        "existencia de una parcela es el carbono de sus cuadrantes / su área × 10, en t C/ha (criterio S3).",
    ),
    "soil": Text(
        "A layer holds carbon % × bulk density × the thickness counted, in t C/ha (BCR0007 Eq. 11, ruling M11). A "
        "blank carbon or density is derived by BCR0007 Eq. 7 to 10. A plot's stock is the mean of its cores "
        "(ruling S4).",
        "Una capa contiene % de carbono × densidad aparente × el espesor que cuenta, en t C/ha (BCR0007 Ec. 11, "
        "criterio M11). El carbono o la densidad que faltan se derivan con BCR0007 Ec. 7 a 10. La existencia de una "
        "parcela es la media de sus núcleos (criterio S4).",
    ),
    "deadwood": Text(
        "Dry mass is π² × Σ(pieces × diameter² × density) / (8 × line length), in t/ha, for each plot and size class; "
        "carbon is their sum × the carbon fraction (ruling S5). Tallied pieces take their class's quadratic mean "
        "diameter and mean density (ruling M6).",
        "La masa seca es π² × Σ(piezas × diámetro² × densidad) / (8 × longitud de línea), en t/ha, por parcela y clase "
        "de tamaño; el carbono es su suma × la fracción de carbono (criterio S5). Las piezas solo contadas toman el "
        "diámetro cuadrático medio y la densidad media de su clase (criterio M6).",
    ),
}


def file_label(source: Source | Correction | Rows) -> str:
    return f"{source.file} [{source.sheet}]" if source.sheet else source.file


def at_depths(column: str, position: int) -> str:
    """The name of a soil column that is worked out once for each set of depths."""
    return f"{column}@{position}"


def depth_words(depths: Depths) -> Text:
    spans = [Text.verbatim("{top}–{bottom}").format(top=float(top), bottom=float(bottom)) for top, bottom in depths]
    return Text.verbatim("{spans} cm").format(spans=spans)


def shown_columns(table: str, records: pl.DataFrame) -> list[str]:
    """After a record's place and plot: the columns that say something of these records."""
    names = [name for name in _ORDER[table].split() if name in records.columns]
    names += [name for name in records.columns if "@" in name]
    return [
        name
        for name in names
        if records[name].count() and (name not in _USUAL or (records[name].drop_nulls() != _USUAL[name]).any())
    ]


def header(table: str, column: str, depths: Sequence[Depths] = ()) -> Text:
    name, _, position = column.partition("@")
    if position:
        return Text.verbatim("{name}, {depths}").format(name=_DERIVED[name], depths=depth_words(depths[int(position)]))
    if name not in TABLES[table]:
        return _DERIVED[name]
    declared = TABLES[table][name]
    form = "{label} ({unit})" if declared.unit else "{label}"
    return Text.verbatim(form).format(label=capitalised(declared.label), unit=unit_words(declared.unit or ""))


def equation_name(index: int) -> str:
    return f"B{index + 1}"


def coded_words(column: str, value: str | int) -> Text | str:
    """A stored code as people read it. Any other text is the user's own."""
    match column:
        case "pool":
            return next(label for pool, label in POOLS.items() if pool == value)
        case "status":
            return TABLES["trees"]["status"].choice_label(str(value))
        case "height_from" | "wood_density_from":
            return ORIGINS[str(value)]
        case "density_from":
            return _DENSITY_ORIGINS[str(value)]
        case "equation":
            return equation_name(int(value))
    return str(value)


def correction_notes(table: str, corrections: Sequence[Correction], language: Language) -> dict[tuple[str, int], str]:
    """By file and row: why a record differs from what its file says."""
    notes: dict[tuple[str, int], list[str]] = {}
    for each in corrections:
        if each.table == table and each.column in TABLES[table]:
            column = TABLES[table][each.column]
            old = shown_value(column, each.old_value) if each.old_value else _BLANK
            words = _CORRECTION.format(column=column.label, old=old, reason=each.reason, author=each.author)
            notes.setdefault((file_label(each), each.row), []).append(words.of(language))
    return {place: " · ".join(dict.fromkeys(words)) for place, words in notes.items()}
