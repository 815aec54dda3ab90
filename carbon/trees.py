"""Stems to each plot's above-ground tree biomass (ruling S1)."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

import polars as pl

from ..schema.findings import MAX_LISTED, Check, Finding, remainder
from ..schema.period_data import TreeBatches
from ..schema.settings import Settings
from ..schema.text import Text, fold
from ..schema.trace import TreeEquation
from .allometry import NAMED, columns_of, in_polars, setting_key, tree_equations
from .exact_sums import fixed, floating
from .inventory.gaps import fit_gap_filler

T_HA_PER_KG_M2 = 10
MAX_STEM_KG = 2e6
_MIN_SAMPLED_M2 = 0.01

_LACKS_INPUT = Check(
    "equation_input_missing",
    "error",
    Text(
        "This live stem has no {needed}, which its equation ({named}) needs.",
        "Este fuste vivo no tiene {needed}, que su ecuación ({named}) necesita.",
    ),
    Text(
        "Enter it (a height of 0 counts as blank), fill the gaps with [gaps] in project.toml, or choose an equation "
        "that does without it.",
        "Escríbalo (una altura de 0 cuenta como vacía), complete los vacíos con [gaps] en project.toml, o elija una "
        "ecuación que no lo use.",
    ),
)
_IMPOSSIBLE_MASS = Check(
    "impossible_stem_mass",
    "error",
    Text("The equation ({named}) gives {biomass_kg} kg for this stem.", "La ecuación ({named}) da {biomass_kg} kg."),
    Text(
        "Check the stem's measurements, and that the equation takes cm, m and g/cm3 and gives kg.",
        "Revise las medidas del fuste, y que la ecuación use cm, m y g/cm3 y dé kg.",
    ),
)
_OUT_OF_RANGE = Check(
    "outside_equation_range",
    "warning",
    Text(
        "{dbh_cm} cm is outside the range of its equation ({named}: {low} to {high} cm).",
        "{dbh_cm} cm está fuera del rango de su ecuación ({named}: de {low} a {high} cm).",
    ),
    Text(
        "Check the diameter. If it is right, choose an equation fitted to such stems, or accept this warning.",
        "Revise el diámetro. Si es correcto, elija una ecuación ajustada a esos fustes, o acepte esta advertencia.",
    ),
)
_PAST_TURN = Check(
    "below_equation_turn",
    "error",
    Text(
        "Below {turn} cm, {named} gives more mass the thinner the stem, and this one is {dbh_cm} cm.",
        "Por debajo de {turn} cm, {named} da más masa cuanto más delgado es el fuste, y este mide {dbh_cm} cm.",
    ),
    Text(
        "Check the diameter, or give such stems a `habit` with an equation for saplings.",
        "Revise el diámetro, o dé a esos fustes un `hábito` con una ecuación para brinzales.",
    ),
)
_TINY_SUBPLOT = Check(
    "tiny_subplot",
    "error",
    Text("{sampled_m2} m2 is too small for a subplot.", "{sampled_m2} m2 es demasiado poco para una subparcela."),
    Text("Give the area in m2, not in hectares.", "Indique el área en m2, no en hectáreas."),
)
_PALM_EQUATION = Check(
    "palm_equation",
    "warning",
    Text(
        "BCR0007's palm equation gives only 5.8 kg for a palm of 20 cm and 15 m (ruling M9).",
        "La ecuación de palmas de BCR0007 da solo 5,8 kg para una palma de 20 cm y 15 m (criterio M9).",
    ),
    Text(
        "Use a local palm equation, or accept that palms are understated.",
        "Use una ecuación local de palmas, o acepte que quedan subestimadas.",
    ),
)
_UNUSED_RULE = Check(
    "unused_equation",
    "note",
    Text(
        "No live stem of campaign {campaign} takes this equation.", "Ningún fuste vivo de {campaign} usa esta ecuación."
    ),
    Text(
        "If some should, check the spelling in both places.", "Si alguno debería, revise cómo está escrito el nombre."
    ),
)


class Stems:
    """One campaign's live stems, weighed batch by batch."""

    def __init__(
        self, campaign: str, settings: Settings, tables: Mapping[str, pl.DataFrame], tree_batches: TreeBatches
    ) -> None:
        self._campaign = campaign
        self._tree_batches = tree_batches
        self.equations = tree_equations(settings.allometry)
        self.filler = fit_gap_filler(campaign, settings, tables, tree_batches)
        self._listed: dict[tuple[str, str], list[Finding]] = {}
        self._unlisted: Counter[tuple[str, str, int]] = Counter()
        self._used: set[int] = set()

    def weighed(self, batch: pl.DataFrame) -> pl.DataFrame:
        """The batch's live stems, with gaps filled, their `equation` and their `biomass_kg`."""
        if self.filler:
            batch = self.filler.fill(batch)
        heights = pl.col("height_m", "commercial_height_m")
        live = batch.filter(pl.col("status") == "alive").with_columns(pl.when(heights > 0).then(heights))
        mass_kg = in_polars(self.equations[-1].formula)
        for index, equation in enumerate(self.equations[:-1]):
            mass_kg = pl.when(pl.col("equation") == index).then(in_polars(equation.formula)).otherwise(mass_kg)
        return live.with_columns(equation=self._equation_of(live)).with_columns(biomass_kg=mass_kg)

    def by_plot(self, plots: pl.DataFrame) -> pl.DataFrame:
        """`plots` with `biomass_t_ha`, `basal_area_m2_ha` and `records`. A plot with no stems has zero."""
        parts = [self._sums(batch) for batch in self._tree_batches(self._campaign)]
        if not parts:
            return plots.with_columns(biomass_t_ha=0.0, basal_area_m2_ha=0.0, records=0)
        sums = pl.concat(parts, how="diagonal").group_by("plot", "nested").sum()
        # Stems of a subplot were divided by its area already.
        area_m2 = pl.when("nested").then(1.0).otherwise("area_m2")
        per_plot = (
            sums.join(plots.select("plot", "area_m2"), on="plot")
            .group_by("plot")
            .agg(
                # At most two terms, so their order does not matter.
                biomass_t_ha=(floating(pl.col("kg")) / area_m2).sum() * T_HA_PER_KG_M2,
                basal_area_m2_ha=(floating(pl.col("dbh_squared")) / area_m2).sum() * math.pi / 4,
                records=pl.col("records").sum(),
            )
        )
        measured = pl.col("biomass_t_ha", "basal_area_m2_ha", "records")
        return plots.join(per_plot, on="plot", how="left").with_columns(measured.fill_null(0))

    def findings(self) -> list[Finding]:
        """What `by_plot` met."""
        found = [*(self.filler.findings if self.filler else ())]
        found += [finding for _, listed in sorted(self._listed.items()) for finding in listed]
        for (code, column, source_id), count in sorted(self._unlisted.items()):
            found.append(replace(remainder(self._listed[code, column][0], count), source_id=source_id))
        for index, equation in enumerate(self.equations):
            key = setting_key(equation.applies_to, equation.match)
            if index in self._used and equation.name == "hughes1999_palm":
                found.append(_PALM_EQUATION.in_settings(key))
            if self._used and index not in self._used and equation.match is not None:
                found.append(replace(_UNUSED_RULE.in_settings(key, campaign=self._campaign), campaign=self._campaign))
        return found

    def _sums(self, batch: pl.DataFrame) -> pl.DataFrame:
        stems = self.weighed(batch)
        self._note(_TINY_SUBPLOT, stems, pl.col("sampled_m2") < _MIN_SAMPLED_M2, "sampled_m2")
        for index in stems["equation"].unique().sort():
            self._used.add(index)
            self._check(stems, pl.col("equation") == index, self.equations[index])
        # Bad masses and areas are findings by now, and must not overflow the sums.
        subplot_m2 = pl.col("sampled_m2").fill_null(1).clip(lower_bound=_MIN_SAMPLED_M2)
        live = stems.select(
            "plot",
            nested=pl.col("sampled_m2").is_not_null(),
            kg=fixed(pl.col("biomass_kg").fill_nan(0).clip(0, MAX_STEM_KG) / subplot_m2),
            dbh_squared=fixed(pl.col("dbh_cm") ** 2 / subplot_m2),
        )
        counts = batch.group_by("plot").agg(records=pl.len().cast(pl.Int64)).with_columns(nested=False)
        return pl.concat([live.group_by("plot", "nested").sum(), counts], how="diagonal")

    def _check(self, stems: pl.DataFrame, taking: pl.Expr, equation: TreeEquation) -> None:
        named = equation.name or equation.expression
        dbh_cm, needed = pl.col("dbh_cm"), columns_of(equation.formula)
        for column in needed:
            self._note(_LACKS_INPUT, stems, taking & pl.col(column).is_null(), column, needed=column, named=named)
        possible = pl.col("biomass_kg").is_between(0, MAX_STEM_KG)
        self._note(_IMPOSSIBLE_MASS, stems, taking & ~possible, needed[0], named=named)
        if equation.name and (turn_cm := NAMED[equation.name].turns_at_cm):
            self._note(_PAST_TURN, stems, taking & (dbh_cm < turn_cm), "dbh_cm", named=named, turn=round(turn_cm, 2))
        low, high = equation.min_dbh_cm or 0.0, equation.max_dbh_cm or 500.0
        self._note(
            _OUT_OF_RANGE, stems, taking & ~dbh_cm.is_between(low, high), "dbh_cm", named=named, low=low, high=high
        )

    def _note(self, check: Check, stems: pl.DataFrame, offends: pl.Expr, column: str, **values: object) -> None:
        """Lists findings up to the limit over all batches, and counts the rest."""
        rows = stems.select(
            "source_id", "source_row", "campaign", "dbh_cm", "sampled_m2", "biomass_kg", offends=offends
        )
        rows = rows.filter("offends")
        listed = self._listed.setdefault((check.code, column), [])
        room = MAX_LISTED - len(listed)
        listed += check.on_rows(rows.head(room), "trees", column, **values)
        for source_id, count in rows.slice(room)["source_id"].value_counts().iter_rows():
            self._unlisted[check.code, column, source_id] += count

    def _equation_of(self, stems: pl.DataFrame) -> pl.Expr:
        choices: list[pl.Expr] = []
        for applies_to, column in (("species", "species"), ("genus", "species"), ("habit", "habit")):
            rules = {
                fold(rule.match or ""): at for at, rule in enumerate(self.equations) if rule.applies_to == applies_to
            }
            if rules:
                names = stems[column].drop_nulls().unique()
                chosen = {name: rules.get(_genus(name) if applies_to == "genus" else fold(name)) for name in names}
                choices.append(pl.col(column).replace_strict(chosen, default=None, return_dtype=pl.Int32))
        return pl.coalesce(*choices, pl.lit(len(self.equations) - 1, dtype=pl.Int32))


def _genus(species: str) -> str:
    return next((word for word in fold(species).split("_") if word not in ("cf", "aff")), "")
