"""The look that all charts share, and their drawing as SVG. One drawing serves both formats."""

import io
import re
import threading
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..schema.text import Language
from .document import Chart
from .formats import significant, write_number

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

WIDTH_IN = 6.7

GREEN, BLUE, AMBER, RED, PALE_GREEN, GREY = "#1f6b52", "#3d6f9e", "#c98a1b", "#b4472f", "#9cc7b4", "#7b8580"
INK, RULE = "#1d2622", "#dde3df"

# Each renderer takes the first that it has: a browser its own sans serif, and typst the PDF's face.
_FONTS = "'Segoe UI', 'Helvetica Neue', Arial, 'Liberation Sans', 'Libertinus Serif', sans-serif"
_FONT_IN_TAG = re.compile(r"(<(?:text|tspan) [^>]*?)'DejaVu Sans'")

_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "landmrv",
    "text.parse_math": False,
    "text.hinting": "none",
    "text.color": INK,
    "font.family": "DejaVu Sans",
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.labelcolor": INK,
    "axes.titlesize": 9,
    "axes.titley": 1.0,
    "axes.prop_cycle": f"cycler(color={[GREEN, BLUE, AMBER, RED, PALE_GREEN, GREY]})",
    "grid.color": RULE,
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "figure.subplot.bottom": 0.17,
    "figure.subplot.right": 0.98,
    "figure.subplot.top": 0.92,
}

# matplotlib's settings are global, and a backfill renders from several threads.
_DRAWING = threading.Lock()


def plot_area(
    figure: "Figure", *, left_in: float = 0.8, bottom_in: float = 0.35, top_in: float = 0.3, right_in: float = 0.1
) -> "Axes":
    """Axes with fixed margins: a layout pass would draw the chart twice."""
    width_in, height_in = figure.get_size_inches()
    wide, high = width_in - left_in - right_in, height_in - bottom_in - top_in
    return figure.add_axes((left_in / width_in, bottom_in / height_in, wide / width_in, high / height_in))


def number_axis(axis: "Axis", language: Language) -> None:
    """A few grid lines, numbered in the language's form."""
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(lambda value, _: write_number(significant(value), language))
    axis.grid(True)


def year_axis(axis: "Axis") -> None:
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axis.set_major_formatter(lambda year, _: f"{year:.0f}")


def row_labels(axes: "Axes", labels: Sequence[str]) -> None:
    """Names rows 0, 1, 2... from the top. Plain text costs a third of what ticks do."""
    axes.set_ylim(len(labels) - 0.5, -0.5)
    axes.set_yticks([])
    for row, label in enumerate(labels):
        axes.text(-0.02, row, label, ha="right", va="center", transform=axes.get_yaxis_transform())


def legend_above(axes: "Axes") -> None:
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, borderaxespad=0.1, handlelength=1.4)


def shortened(name: str, letters: int = 22) -> str:
    name = " ".join(name.split())
    return name if len(name) <= letters else f"{name[: letters - 7]}…{name[-6:]}"


def draw_svg(chart: Chart, language: Language) -> str:
    import matplotlib
    from matplotlib.backends.backend_svg import FigureCanvasSVG
    from matplotlib.figure import Figure

    drawn = io.StringIO()
    with _DRAWING, matplotlib.rc_context(), warnings.catch_warnings():
        # The text stays text, so a letter that matplotlib's font lacks is still shown.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        # A user's matplotlibrc must not change the report.
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        figure = Figure((WIDTH_IN, chart.height_in))
        chart.draw(figure, language)
        FigureCanvasSVG(figure).print_svg(drawn, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    svg = drawn.getvalue()
    svg = re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "", svg[svg.index("<svg") :])
    return _FONT_IN_TAG.sub(rf"\1{_FONTS}", svg)
