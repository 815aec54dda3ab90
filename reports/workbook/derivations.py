"""The formulas from field records to each plot's values. They mirror the calculation's own, table by table."""

import polars as pl

from ...schema.inventory_results import HeightModels
from ...schema.text import Text
from ..document import Subject
from ..record_guide import Depths, at_depths
from .basis import Basis
from .formulas import number, spreadsheet_formula
from .grid import address, on_sheet
from .parameters import Parameters
from .plot_layout import PlotLayout
from .records import Record, RecordSheet

_CARBON_FRACTION = Text("Carbon fraction", "Fracción de carbono")
_LITTER_FRACTION = Text("Carbon fraction of restored litter", "Fracción de carbono de la hojarasca restaurada")
_SOIL_DEPTH = Text("Depth to which soil counts", "Profundidad hasta la que cuenta el suelo")
_MATTER_RATIO = Text("Organic matter for each unit of carbon", "Materia orgánica por unidad de carbono")
_ROOT_RATIO = Text("Roots for each unit of trees", "Raíces por unidad de árboles")
_COEFFICIENT = Text("Coefficient of the {form} height model", "Coeficiente del modelo de altura {form}")
_FITTED = Text("Least squares on {trees} measured heights", "Mínimos cuadrados sobre {trees} alturas medidas")
_RULING_S3 = Text("Ruling S3", "Criterio S3")
_EQUATION_7 = Text("BCR0007 Eq. 7", "BCR0007 Ec. 7")

# <a>, <b> and <c> are the coefficients, and <s> the residual error of ln H.
_HEIGHT_FORMS = {
    "log1": "EXP(<a>+<b>*LN({dbh_cm})+<s>^2/2)",
    "log2": "EXP(<a>+<b>*LN({dbh_cm})+<c>*LN({dbh_cm})^2+<s>^2/2)",
    "michaelis": "<a>*{dbh_cm}/(<b>+{dbh_cm})",
    "weibull": "<a>*(1-EXP(0-({dbh_cm}/<b>)^<c>))",
}
_BULK_DENSITIES = {
    "cylinder": "{dry_mass_g}/(PI()*{cylinder_radius_cm}^2*{cylinder_height_cm})",
    "estimate": "1.331+0.0001*{sand_pct}-0.07*{carbon_pct}",
}


class Derivations:
    def __init__(self, subject: Subject, basis: Basis, parameters: Parameters, layout: PlotLayout) -> None:
        self._subject, self._basis, self._parameters, self._layout = subject, basis, parameters, layout
        self.tree_biomass: dict[int, str] = {}
        """The formula for each plot, by its position."""
        self.carbon: dict[tuple[str, Depths | None], dict[int, str]] = {}
        self.cores: dict[int, int] = {}
        self.sheets = [
            RecordSheet(table, records, subject.settings.project.language, basis.depths)
            for table, records in basis.records.items()
        ]
        ways = {"trees": self._trees, "quadrats": self._quadrats, "soil": self._soil, "deadwood": self._deadwood}
        for sheet in self.sheets:
            ways[sheet.table](sheet)

    def carbon_fraction(self) -> str:
        value = self._subject.settings.carbon.carbon_fraction
        return self._parameters.setting("carbon.carbon_fraction", value, "CF", _CARBON_FRACTION)

    def roots(self, biomass: str) -> str:
        """Root biomass, from the cell of a plot's tree biomass."""
        ratio = self._subject.settings.allometry.root_shoot_ratio
        if ratio is not None:
            return f"{self._parameters.setting('allometry.root_shoot_ratio', ratio, 'R', _ROOT_RATIO)}*{biomass}"
        assert self._subject.trace.roots is not None
        return f"IF({biomass}>0,{spreadsheet_formula(self._subject.trace.roots, lambda _: biomass)},0)"

    def _trees(self, sheet: RecordSheet) -> None:
        if "biomass_kg" not in sheet.shown:
            sheet.is_read = lambda column, stem: False
            return
        equations = self._subject.trace.equations
        masses = [spreadsheet_formula(each.formula, lambda column: f"{{{column}}}") for each in equations]
        gaps, layout = self._subject.results.gaps, self._layout
        heights = {
            (each.campaign, models.stratum): self._height(each.campaign, models)
            for each in (gaps.campaigns if gaps else ())
            if each.campaign in sheet.records["campaign"]
            for models in each.height_models
        }

        def height(stem: Record) -> str | None:
            if stem["height_from"] in (None, "measured"):
                return None
            return heights[stem["campaign"], stem["stratum"] if stem["height_from"].endswith("_stratum") else None]

        def is_read(column: str, stem: Record) -> bool:
            if stem["equation"] is None:
                return False
            return column == "sampled_m2" or f"{{{column}}}" in masses[stem["equation"]] + (height(stem) or "")

        sheet.is_read = is_read
        deciding = {"campaign", "stratum", "position", "equation", "height_from", "nested"}
        sheet.decided_by = [name for name in sheet.records.columns if name in deciding]
        sheet.derivations = {
            "height_m": height,
            "biomass_kg": lambda stem: masses[stem["equation"]],
            "sampled_m2": lambda stem: (
                None if stem["nested"] else on_sheet(layout.name, layout.cell("area_m2", stem["position"]))
            ),
            "biomass_t_ha": lambda _: "{biomass_kg}/{sampled_m2}*10",
        }
        for (position,), run in sheet.runs("position").items():
            if "biomass_t_ha" in sheet.shown:
                self.tree_biomass[position] = sheet.total("biomass_t_ha", run)
            else:
                self.tree_biomass[position] = f"{sheet.total('biomass_kg', run)}/{layout.cell('area_m2', position)}*10"

    def _height(self, campaign: str, models: HeightModels) -> str:
        fit, scope = models.fit, [campaign, *filter(None, [models.stratum])]
        label, source = _COEFFICIENT.format(form=fit.form), _FITTED.format(trees=models.trees)
        form = _HEIGHT_FORMS[fit.form]
        for letter, value in [*zip("abc", fit.coefficients, strict=False), ("s", fit.rse_log or 0.0)]:
            if f"<{letter}>" in form:
                name = self._parameters.other(f"height.{letter}", value, letter, label, source, "", *scope)
                form = form.replace(f"<{letter}>", name)
        return f"ROUND({form},6)"

    def _quadrats(self, sheet: RecordSheet) -> None:
        strata, for_litter = self._subject.tables["strata"], self._subject.trace.litter_carbon_fraction
        restored = set(strata.filter(activity="restoration")["stratum"]) if for_litter else set()
        fractions = {}
        for pool, stratum in sheet.records.filter(pl.col("carbon_pct").is_null()).select("pool", "stratum").rows():
            if for_litter and pool == "litter" and stratum in restored:
                name = self._parameters.other(
                    "litter.carbon_fraction", for_litter, "CF_LI", _LITTER_FRACTION, _RULING_S3
                )
            else:
                name = self.carbon_fraction()
            fractions[pool, stratum] = name
        is_sampled = {"sample_dry_g", "sample_fresh_g"} <= set(sheet.shown)
        dry_kg = "IF({fresh_kg}>0,{fresh_kg}*{sample_dry_g}/{sample_fresh_g},0)" if is_sampled else "{fresh_kg}"
        sheet.derivations = {
            "dry_kg": lambda _: dry_kg,
            "carbon_fraction": lambda row: (
                fractions[row["pool"], row["stratum"]] if row["carbon_pct"] is None else "{carbon_pct}/100"
            ),
            "carbon_kg": lambda _: "{dry_kg}*{carbon_fraction}",
        }
        for (position, pool), run in sheet.runs("position", "pool").items():
            stock = f"{sheet.total('carbon_kg', run)}/{sheet.total('area_m2', run)}*10"
            self.carbon.setdefault((pool, None), {})[position] = stock

    def _soil(self, sheet: RecordSheet) -> None:
        basis, parameters = self._basis, self._parameters
        depth = parameters.setting("carbon.soil_depth_cm", basis.depths[0][0][1], "d", _SOIL_DEPTH, "cm")
        sheet.derivations["bulk_density_g_cm3"] = lambda layer: _BULK_DENSITIES.get(layer["density_from"])
        if sheet.records.filter(carbon_measured=False)["carbon_pct"].count():
            ratio = parameters.other(
                "soil.matter_per_carbon", basis.organic_matter_per_carbon, "k", _MATTER_RATIO, _EQUATION_7
            )
            sheet.derivations["carbon_pct"] = lambda layer: (
                None if layer["carbon_measured"] else f"{{organic_matter_pct}}/{ratio}"
            )
        self.cores = dict(sheet.records.group_by("position").agg(pl.col("core").n_unique()).iter_rows())
        # Layers that all lie below the depth that counts need neither carbon nor density.
        per_cm = "{carbon_pct}*{bulk_density_g_cm3}" if {"carbon_pct", "bulk_density_g_cm3"} <= {*sheet.shown} else "0"
        for index, depths in enumerate(basis.depths):
            limits = [(number(top), number(bottom)) for top, bottom in depths] if index else [("0", depth)]
            counted = "+".join(f"MAX(MIN({{bottom_cm}},{bottom})-MAX({{top_cm}},{top}),0)" for top, bottom in limits)
            thickness, stock = at_depths("counted_cm", index), at_depths("carbon_tc_ha", index)
            sheet.derivations[thickness] = lambda _, form=counted: form
            sheet.derivations[stock] = lambda _, form=f"{per_cm}*{{{thickness}}}": form
            self.carbon["soil", depths if index else None] = {
                position: f"{sheet.total(stock, run)}/{self._layout.cell('cores', position)}"
                for (position,), run in sheet.runs("position").items()
            }

    def _deadwood(self, sheet: RecordSheet) -> None:
        classes = sheet.runs("campaign", "size_class")
        in_plot = sheet.runs("position", "size_class")
        transects = sheet.runs("position", "size_class", "transect")

        def diameter(piece: Record) -> str:
            if piece["diameter_cm"] is not None:
                return "{diameter_cm}"
            measured = sheet.cells("diameter_cm", classes[piece["campaign"], piece["size_class"]])
            return f"SQRT(SUMSQ({measured})/COUNT({measured}))"

        def density(piece: Record) -> str:
            if piece["wood_density"] is not None:
                return "{wood_density}"
            return f"AVERAGE({sheet.cells('wood_density', classes[piece['campaign'], piece['size_class']])})"

        def mass(piece: Record) -> str:
            run = in_plot[piece["position"], piece["size_class"]]
            return f"PI()^2*SUM({sheet.cells('crossing', run)})/(8*SUM({sheet.cells('line_m', run)}))"

        if not {"diameter_cm", "wood_density"} <= set(sheet.shown):
            crossing = None
        elif "tally" in sheet.shown:
            crossing = "{tally}*{counted_diameter_cm}^2*{counted_density}"
        else:
            crossing = "{diameter_cm}^2*{wood_density}"
        sheet.derivations = {
            "counted_diameter_cm": diameter,
            "counted_density": density,
            "crossing": lambda _: crossing,
            "line_m": lambda piece: (
                f"MAX({sheet.cells('length_m', transects[piece['position'], piece['size_class'], piece['transect']])})"
            ),
            "biomass_t_ha": mass,
        }
        masses: dict[int, list[str]] = {}
        for (position, _), (first, _) in in_plot.items():
            masses.setdefault(position, []).append(
                on_sheet(sheet.name, address(sheet.shown.index("biomass_t_ha"), first))
            )
        fraction = self.carbon_fraction()
        self.carbon["deadwood", None] = {
            position: f"SUM({','.join(cells)})*{fraction}" for position, cells in masses.items()
        }
