"""Tables that go with maps."""

from ..columns import Column, Table
from ..text import Text
from .shared import DATE, described

# fmt: off
ACCURACY_POINTS = Table(
    "accuracy_points", Text("accuracy points", "puntos de exactitud"),
    "The reference sample of each land-cover map, as `landmrv maps sample` draws it.",
    key=("date", "point"), scope="date", aliases=("puntos de validación",),
    columns=(
        described(DATE, "The map's date in project.toml."),
        Column("point", "text", Text("point", "punto"), "The point's name.", required=True),
        Column("latitude", "number", Text("latitude", "latitud"), "WGS 84.", "degrees",
               required=True, minimum=-90, maximum=90, aliases=("lat",)),
        Column("longitude", "number", Text("longitude", "longitud"), "WGS 84.", "degrees",
               required=True, minimum=-180, maximum=180, aliases=("lon", "long")),
        Column("reference_class", "text", Text("reference class", "clase de referencia"),
               "What was really there: a stratum or class of the legend, `natural`, `transformed`, `other`, or `loss` "
               "for land that was natural on the map before and is now transformed.",
               required=True, aliases=("reference", "referencia")),
    ),
)
# fmt: on

TABLES = (ACCURACY_POINTS,)
