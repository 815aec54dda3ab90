"""Whole columns that look as if they were kept in another unit."""

from ..schema.text import Text
from .problems import Problem

# fmt: off
PROBLEMS = {
    "stands_too_dense": Problem(
        "column_unit", "error", "dbh_cm",
        Text('The median plot of campaign "{campaign}" has a basal area of {basal_area} m2/ha; forests rarely pass '
             '60.',
             "La parcela mediana de la campaña «{campaign}» tiene un área basal de {basal_area} m2/ha; los bosques "
             "rara vez pasan de 60."),
        Text('If this column is in mm, name it "DBH (mm)"; if it holds girths, "CAP". Check too that plot areas are '
             'in m2.',
             "Si esta columna está en mm, llámela «DAP (mm)»; si son circunferencias, «CAP». Verifique también que "
             "las áreas de las parcelas estén en m2."),
    ),
    "stems_too_stout": Problem(
        "column_unit", "error", "dbh_cm",
        Text('Stems of campaign "{campaign}" have {ratio} cm of diameter for each metre of height; 0.5 to 3 is '
             'usual.',
             "Los fustes de la campaña «{campaign}» tienen {ratio} cm de diámetro por metro de altura; lo usual es "
             "de 0,5 a 3."),
        Text('If this column is in mm, name it "DBH (mm)"; if it holds girths, "CAP".',
             "Si esta columna está en mm, llámela «DAP (mm)»; si son circunferencias, «CAP»."),
    ),
    "stems_too_slender": Problem(
        "column_unit", "error", "dbh_cm",
        Text('Stems of campaign "{campaign}" have {ratio} cm of diameter for each metre of height; 0.5 to 3 is '
             'usual.',
             "Los fustes de la campaña «{campaign}» tienen {ratio} cm de diámetro por metro de altura; lo usual es "
             "de 0,5 a 3."),
        Text('If this column is in m, name it "DBH (m)"; if heights are in cm, name theirs "height (cm)".',
             "Si esta columna está en m, llámela «DAP (m)»; si las alturas están en cm, llame a la suya «altura "
             "(cm)»."),
    ),
    "stems_too_thin": Problem(
        "column_unit", "error", "dbh_cm",
        Text('The thickest stem of campaign "{campaign}" measures {largest} cm.',
             "El fuste más grueso de la campaña «{campaign}» mide {largest} cm."),
        Text('If this column is in m, name it "DBH (m)".', "Si esta columna está en m, llámela «DAP (m)»."),
    ),
    "harvests_too_heavy": Problem(
        "column_unit", "error", "fresh_kg",
        Text('The median harvest of campaign "{campaign}" weighs {typical} kg for each m2.',
             "La cosecha mediana de la campaña «{campaign}» pesa {typical} kg por m2."),
        Text('If this column is in g, name it "fresh mass (g)". Check too that the areas are in m2.',
             "Si esta columna está en g, llámela «peso fresco (g)». Verifique también que las áreas estén en m2."),
    ),
    "depths_too_shallow": Problem(
        "column_unit", "error", "bottom_cm",
        Text('The deepest layer of campaign "{campaign}" ends at {deepest} cm.',
             "La capa más profunda de la campaña «{campaign}» termina a {deepest} cm."),
        Text('If depths are in m, name their columns "top (m)" and "bottom (m)".',
             "Si las profundidades están en m, llame a sus columnas «desde (m)» y «hasta (m)»."),
    ),
    "layers_thick": Problem(
        "layers_thick", "warning", "bottom_cm",
        Text('The first layer of the median core of campaign "{campaign}" is {first_layer} cm thick.',
             "La primera capa del núcleo mediano de la campaña «{campaign}» tiene {first_layer} cm de espesor."),
        Text('If depths are in mm, name their columns "top (mm)" and "bottom (mm)".',
             "Si las profundidades están en mm, llame a sus columnas «desde (mm)» y «hasta (mm)»."),
    ),
    "pieces_too_thick": Problem(
        "column_unit", "error", "diameter_cm",
        Text('The median piece of campaign "{campaign}" is {typical} cm thick.',
             "La pieza mediana de la campaña «{campaign}» tiene {typical} cm de diámetro."),
        Text('If this column is in mm, name it "diameter (mm)".',
             "Si esta columna está en mm, llámela «diámetro (mm)»."),
    ),
    "soil_carbon_as_fraction": Problem(
        "carbon_as_fraction", "error", "carbon_pct",
        Text('No layer of campaign "{campaign}" has over {richest}% carbon: the values look like fractions.',
             "Ninguna capa de la campaña «{campaign}» pasa de {richest} % de carbono: los valores parecen "
             "fracciones."),
        Text('If 0.05 means 5%, name the column "carbon (fraction)".',
             "Si 0,05 significa 5 %, llame a la columna «carbono (fracción)»."),
    ),
    "soil_carbon_low": Problem(
        "soil_carbon_low", "warning", "carbon_pct",
        Text('No layer of campaign "{campaign}" has over {richest}% carbon, which is a very poor soil.',
             "Ninguna capa de la campaña «{campaign}» pasa de {richest} % de carbono, lo que indica un suelo muy "
             "pobre."),
        Text('If 0.3 means 30%, name the column "carbon (fraction)".',
             "Si 0,3 significa 30 %, llame a la columna «carbono (fracción)»."),
    ),
    "plant_carbon_as_fraction": Problem(
        "carbon_as_fraction", "error", "carbon_pct",
        Text("{carbon_pct}% carbon looks like a fraction: plants hold 30 to 55%.",
             "{carbon_pct} % de carbono parece una fracción: las plantas tienen de 30 a 55 %."),
        Text('Write 0.45 as 45, or name the column "carbon (fraction)".',
             "Escriba 0,45 como 45 o llame a la columna «carbono (fracción)»."),
    ),
    "uncertainty_as_fraction": Problem(
        "uncertainty_as_fraction", "warning", "uncertainty_pct",
        Text("An uncertainty of {uncertainty_pct}% is very small, and looks like a fraction.",
             "Una incertidumbre de {uncertainty_pct} % es muy pequeña y parece una fracción."),
        Text("If 0.15 means 15%, write 15: the discount depends on it.",
             "Si 0,15 significa 15 %, escriba 15: el descuento depende de ello."),
    ),
}
# fmt: on
