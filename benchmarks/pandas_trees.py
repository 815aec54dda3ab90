"""Only the tree arithmetic, in plain pandas, for scale: no checks, no warehouse and no report.

usage: python benchmarks/pandas_trees.py PROJECT_FOLDER
"""

import sys
from pathlib import Path

import pandas as pd

inputs = Path(sys.argv[1]) / "inputs"
trees = pd.read_csv(inputs / "trees.csv")
plots = pd.read_csv(inputs / "plots.csv").set_index(["campaign", "plot"])
live = trees[trees["status"] == "alive"]
# Chave et al. 2014, Eq. 4.
biomass_kg = 0.0673 * (live["wood_density"] * live["dbh_cm"] ** 2 * live["height_m"]) ** 0.976
plot_kg = biomass_kg.groupby([live["campaign"], live["plot"]]).sum().reindex(plots.index, fill_value=0)
plots["carbon_tc_ha"] = plot_kg / plots["area_m2"] * 10 * 0.47
print(plots.groupby("stratum")["carbon_tc_ha"].mean().to_json(double_precision=15))
