"""A campaign's trees against the control crew's measurements (BCR0001 16.5.1, ruling Q3)."""

from collections.abc import Sequence

import polars as pl

from ..schema.record_names import record_name, value_text
from ..schema.review import Deviation, Remeasurement
from ..schema.tables.field import TREES
from .sampling import tenth

MEASURED = ("dbh_cm", "height_m", "commercial_height_m", "volume_m3")
_ALLOWED_DEVIATION = 0.05
_ALLOWED_ERRORS_PCT = 5
_DEVIATIONS_LISTED = 1000


def plots_needed(plots: pl.DataFrame) -> int:
    """A plot with no live tree has nothing to measure again."""
    return min(tenth(plots.height), int(plots["has_trees"].sum()))


def compare(
    plots: pl.DataFrame, drawn: Sequence[str], first: pl.DataFrame, control: pl.DataFrame, corrections: pl.DataFrame
) -> Remeasurement:
    """`first` and `control` hold the stems of the plots that were measured again."""
    measurements, deviations = _deviations(first, control, corrections) if control.height else (0, [])
    remeasured = set(plots.filter("remeasured")["plot"])
    needed, missing = plots_needed(plots), [plot for plot in drawn if plot not in remeasured]
    enough = len(remeasured) >= needed and not missing
    too_many = 100 * len(deviations) > _ALLOWED_ERRORS_PCT * measurements
    return Remeasurement(
        campaign=plots["campaign"][0],
        plots=plots.height,
        plots_needed=needed,
        plots_remeasured=len(remeasured),
        drawn_plots=list(drawn),
        missing_plots=missing,
        measurements=measurements,
        errors=len(deviations),
        error_pct=100 * len(deviations) / measurements if measurements else 0,
        repeat_sampling=enough and too_many,
        passed=enough and not too_many and measurements > 0,
        deviations=sorted(deviations, key=lambda each: each.record)[:_DEVIATIONS_LISTED],
    )


def _deviations(first: pl.DataFrame, control: pl.DataFrame, corrections: pl.DataFrame) -> tuple[int, list[Deviation]]:
    """How many measurements could be compared, and those that disagree."""
    pairs = first.join(control, on=TREES.key, how="full", coalesce=True, nulls_equal=True, suffix="_control")
    pairs = pairs.sort(TREES.key).with_columns(record=record_name(TREES))
    status, control_status = pl.col("status"), pl.col("status_control")
    both_alive = pairs.filter(status == "alive", control_status == "alive")
    disputed = pairs.filter((status == "alive").fill_null(False) != (control_status == "alive").fill_null(False))
    deviations = [
        Deviation(record=record, column="status" if ours and theirs else "tree", first=ours, control=theirs)
        for record, ours, theirs in disputed.select("record", status, control_status).iter_rows()
    ]
    measurements = disputed.height
    for name in MEASURED:
        measured = _measured(both_alive, name, corrections)
        measurements += measured.height
        deviations += [
            Deviation(record=record, column=name, first=value_text(ours), control=value_text(theirs))
            for record, ours, theirs in measured.filter(_deviates(pl.col("first"))).iter_rows()
        ]
    return measurements, deviations


def _measured(pairs: pl.DataFrame, name: str, corrections: pl.DataFrame) -> pl.DataFrame:
    """What both crews measured. An error that has since been corrected is still an error of the first crew."""
    before = corrections.filter(column=name).select("record", before=pl.col("old_value").cast(pl.Float64))
    both = pairs.select("record", first=name, control=f"{name}_control")
    both = both.filter(pl.col("first") > 0, pl.col("control") > 0)
    was_wrong = (pl.col("before") > 0) & _deviates(pl.col("before"))
    return both.join(before.unique("record", maintain_order=True), on="record", how="left").select(
        "record", pl.when(was_wrong).then("before").otherwise("first").alias("first"), "control"
    )


def _deviates(first: pl.Expr) -> pl.Expr:
    """Exactly 5% is allowed, whatever binary fractions make of it."""
    return (pl.col("control") - first).abs() > first * (_ALLOWED_DEVIATION + 1e-9)
