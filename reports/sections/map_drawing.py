"""The map of zones, plots and loss, from the arrays that the maps step leaves."""

import io
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ...schema.text import Language, Text
from ...schema.vocabulary import ZONES
from ..charts import BLUE, GREY, INK, RULE
from ..formats import significant, write_number

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

HEIGHT_IN = 4.67
# Later ones are painted over earlier ones. The first four are in the order of `Cover`.
_FILLS = (
    (Text("Natural at the start", "Natural al inicio"), "#a9cfb4"),
    (Text("Transformed at the start", "Transformada al inicio"), "#f1e9d2"),
    (Text("Other cover", "Otra cobertura"), "#c3dcee"),
    (Text("No information", "Sin información"), "#d9d9d9"),
    (Text("Historical loss", "Pérdida histórica"), "#dcb877"),
    (Text("Loss in earlier periods", "Pérdida en periodos anteriores"), "#ee8a4e"),
    (Text("Unseen, charged as lost", "Sin ver, cargada como pérdida"), "#8f7fc0"),
    (Text("Loss in this period", "Pérdida en este periodo"), "#b5121b"),
)
_OUTLINES: dict[str, tuple[Text, dict[str, Any]]] = {
    "reference": (ZONES["reference"], {"color": GREY, "linewidth": 0.9, "linestyle": "-."}),
    "leakage": (ZONES["leakage"], {"color": BLUE, "linewidth": 1.1, "linestyle": "--"}),
    "strata": (Text("strata", "estratos"), {"color": INK, "linewidth": 0.5}),
    "project": (ZONES["project"], {"color": INK, "linewidth": 1.5}),
}
_PLOTS = Text("Plots", "Parcelas")


@dataclass(frozen=True)
class MapDrawing:
    """Maps are numbered in order of date. Nothing after `closing` is drawn."""

    picture: bytes
    start: int
    opening: int
    closing: int
    campaigns: Collection[str]

    def __call__(self, figure: "Figure", language: Language) -> None:
        arrays = dict(np.load(io.BytesIO(self.picture)))
        axes = _frame(figure, (0.005, 0.005, 0.69, 0.99), arrays["view"])
        handles = self._cover(axes, arrays, language) if "cover" in arrays else []
        handles += _outlines(axes, arrays, language)[::-1]
        plots = arrays["plots"][np.isin(arrays["plot_campaigns"], list(self.campaigns))]
        if len(plots):
            style = {"markersize": 3.5, "markerfacecolor": "white", "markeredgecolor": INK, "markeredgewidth": 0.7}
            handles += axes.plot(*np.unique(plots, axis=0).T, "o", label=_PLOTS.of(language), **style)
        figure.legend(handles=handles, loc="upper left", bbox_to_anchor=(0.7, 1), fontsize=7.5, borderaxespad=0.1)
        _scale_bar(axes, language)
        arrow = {"arrowstyle": "-|>", "color": INK, "linewidth": 1.2}
        axes.annotate("N", (0.95, 0.98), (0.95, 0.88), "axes fraction", arrowprops=arrow, ha="center", weight="bold")
        if "reference" in arrays:
            corners = np.vstack([arrays["reference"], arrays["view"].reshape(2, 2)])
            low, high = np.nanmin(corners, axis=0), np.nanmax(corners, axis=0)
            margin = (high - low).max() * 0.05
            _outlines(
                _frame(figure, (0.715, 0.005, 0.28, 0.36), np.append(low - margin, high + margin)),
                arrays,
                language,
                0.6,
            )

    def _cover(self, axes: "Axes", arrays: Mapping[str, np.ndarray], language: Language) -> list[Any]:
        from matplotlib.colors import to_rgba_array
        from matplotlib.patches import Patch
        from matplotlib.transforms import Affine2D

        lost, hidden, fills = arrays["lost"], arrays["hidden"], arrays["cover"]
        painted = (
            (lost >= 0) & (lost <= self.start),
            (lost > self.start) & (lost <= self.opening),
            (hidden >= 0) & (hidden <= self.closing),
            (lost > self.opening) & (lost <= self.closing),
        )
        for fill, pixels in enumerate(painted, len(_FILLS) - len(painted)):
            fills = np.where(pixels, fill, fills)
        colours = np.rint(to_rgba_array([*(colour for _, colour in _FILLS), "none"]) * 255).astype(np.uint8)
        height, width = fills.shape
        place = Affine2D(arrays["place"]) + axes.transData
        axes.imshow(colours[fills], extent=(0, width, height, 0), transform=place, interpolation="none", aspect="auto")
        shown = (_FILLS[fill] for fill in np.unique(fills[fills >= 0]))
        return [Patch(facecolor=colour, edgecolor=RULE, label=words.of(language)) for words, colour in shown]


def _frame(figure: "Figure", box: tuple[float, float, float, float], bounds: np.ndarray) -> "Axes":
    """Axes that show all of `bounds`, with a metre as long across as up."""
    axes = figure.add_axes(box, xticks=[], yticks=[], autoscale_on=False)
    axes.spines[:].set(visible=True, color=GREY)
    size_in = figure.get_size_inches() * box[2:]
    centre, half = (bounds[:2] + bounds[2:]) / 2, size_in * max((bounds[2:] - bounds[:2]) / size_in) / 2
    axes.set(xlim=(centre[0] - half[0], centre[0] + half[0]), ylim=(centre[1] - half[1], centre[1] + half[1]))
    return axes


def _outlines(axes: "Axes", arrays: Mapping[str, np.ndarray], language: Language, weight: float = 1) -> list[Any]:
    return [
        axes.plot(
            *arrays[name].T,
            **{**style, "linewidth": style["linewidth"] * weight},
            label=words.of(language).capitalize(),
        )[0]
        for name, (words, style) in _OUTLINES.items()
        if len(arrays.get(name, ()))
    ]


def _scale_bar(axes: "Axes", language: Language) -> None:
    width_m = float(np.ptp(axes.get_xlim()))
    power = 10 ** math.floor(math.log10(width_m / 4))
    length_m = max(step * power for step in (1, 2, 5) if step * power <= width_m / 4)
    amount, unit = (length_m / 1000, "km") if length_m >= 1000 else (length_m, "m")
    end = 0.04 + length_m / width_m
    axes.plot([0.04, 0.04, end, end], [0.04, 0.025, 0.025, 0.04], color=INK, linewidth=1.2, transform=axes.transAxes)
    words = f"{write_number(significant(amount), language)} {unit}"
    axes.text((0.04 + end) / 2, 0.037, words, transform=axes.transAxes, ha="center", fontsize=8)
