"""The MICMAC analysis of drivers of transformation (BCR0007 10)."""

from itertools import permutations
from typing import Literal

import numpy as np

from ...schema.findings import Check, Finding
from ...schema.period_data import PeriodData
from ...schema.plan_results import Driver, Link, Micmac, Quadrant
from ...schema.text import Text
from .records import sources

# Python integers, so that ties between drivers stay exact however large the powers grow.
Matrix = list[list[int]]

HIGHEST_POWER = 20
CONFIRMING_POWER = 30
LINKS_LISTED = 10
PAIRS_NAMED = 5

UNKNOWN_DRIVER = Check(
    "unknown_driver",
    "error",
    Text('"{name}" is not in `drivers`.', '"{name}" no está en `motores`.'),
    Text("Use one of: {known}.", "Use uno de: {known}."),
)
SELF_INFLUENCE = Check(
    "self_influence",
    "error",
    Text('"{driver}" is given an influence on itself.', '"{driver}" tiene una influencia sobre sí mismo.'),
    Text("The matrix's diagonal is 0: remove the row.", "La diagonal de la matriz es 0: elimine la fila."),
)
UNSCORED = Check(
    "unscored_influences",
    "warning",
    Text(
        "{count} pairs of drivers have no score and count as 0, among them {pairs}.",
        "{count} pares de motores no tienen calificación y cuentan como 0, entre ellos {pairs}.",
    ),
    Text("Score every pair, with 0 where there is no influence.", "Califique cada par, con 0 si no hay influencia."),
)
NO_INFLUENCE = Check(
    "no_influence",
    "warning",
    Text(
        "At power {power} no driver influences another, so there is no influence map.",
        "En la potencia {power} ningún motor influye en otro, por lo que no hay plano de influencias.",
    ),
    Text(
        "Score the drivers' influences from 1 to 3, or lower `compliance.micmac_power`.",
        "Califique las influencias de 1 a 3, o reduzca `compliance.micmac_power`.",
    ),
)


def sums_of_powers(matrix: Matrix, highest: int) -> list[tuple[list[int], list[int]]]:
    """Row sums (influence) and column sums (dependence) of the matrix's powers, indexed by power."""
    size = range(len(matrix))
    sums = [([1] * len(matrix), [1] * len(matrix))]
    for _ in range(highest):
        rows, columns = sums[-1]
        sums.append(
            (
                [sum(matrix[i][j] * rows[j] for j in size) for i in size],
                [sum(columns[i] * matrix[i][j] for i in size) for j in size],
            )
        )
    return sums


def stable_power(matrix: Matrix) -> tuple[int, Literal["stable", "unstable", "no_loops"]]:
    """The power that stands for indirect influence, and how it was found (ruling P9)."""
    sums = sums_of_powers(matrix, max(CONFIRMING_POWER, len(matrix)))
    if not any(sums[-1][0]):
        return 1, "no_loops"
    ranks = [(_ranks(rows), _ranks(columns)) for rows, columns in sums[: CONFIRMING_POWER + 1]]
    for power in range(2, HIGHEST_POWER + 1):
        if all(later == ranks[power] for later in ranks[power:]):
            return power, "stable"
    return HIGHEST_POWER, "unstable"


def quadrant(influential: bool, dependent: bool) -> Quadrant:
    """BCR0007 Figure 1."""
    if influential:
        return "key" if dependent else "determinant"
    return "result" if dependent else "autonomous"


def micmac(data: PeriodData) -> tuple[Micmac | None, list[Finding]]:
    drivers, cells = data.tables["drivers"].to_dicts(), data.tables["influences"].to_dicts()
    if not drivers and not cells:
        return None, []
    codes = [driver["driver"] for driver in drivers]
    findings = [
        UNKNOWN_DRIVER.on_record(cell, "influences", "influenced", name=cell["influenced"], known=codes)
        for cell in cells
        if cell["influenced"] not in codes
    ]
    findings += [
        SELF_INFLUENCE.on_record(cell, "influences", "score")
        for cell in cells
        if cell["driver"] == cell["influenced"] and cell["score"]
    ]
    if findings:
        return None, findings

    scores = {(cell["driver"], cell["influenced"]): cell["score"] for cell in cells}
    if unscored := [" → ".join(pair) for pair in permutations(codes, 2) if pair not in scores]:
        values = {"count": len(unscored), "pairs": unscored[:PAIRS_NAMED]}
        findings.append(UNSCORED.finding(values, table="influences"))
    matrix = [[scores.get((row, column), 0) for column in codes] for row in codes]
    fixed = data.settings.compliance.micmac_power
    power, outcome = (fixed, "fixed") if fixed else stable_power(matrix)
    sums = sums_of_powers(matrix, power)
    (direct_influence, direct_dependence), (influence, dependence) = sums[1], sums[power]
    total = sum(influence)
    if not total:
        return None, [*findings, NO_INFLUENCE.finding({"power": power}, table="influences")]
    placed = [
        Driver(
            driver=driver["driver"],
            name=driver["name"],
            direct_influence=direct_influence[i],
            direct_dependence=direct_dependence[i],
            influence=float(influence[i]),
            dependence=float(dependence[i]),
            influence_pct=100 * influence[i] / total,
            dependence_pct=100 * dependence[i] / total,
            quadrant=quadrant(influence[i] * len(codes) > total, dependence[i] * len(codes) > total),
        )
        for i, driver in enumerate(drivers)
    ]
    origins = sources("drivers", drivers) + sources("influences", cells)
    links = _strongest_links(matrix, power, codes)
    return Micmac(power=power, outcome=outcome, drivers=placed, links=links, sources=origins), findings


def _ranks(values: list[int]) -> list[int]:
    return [sum(other > value for other in values) for value in values]


def _strongest_links(matrix: Matrix, power: int, codes: list[str]) -> list[Link]:
    raised = np.linalg.matrix_power(np.array(matrix, dtype=object), power)
    total = raised.sum()
    pairs = sorted(permutations(range(len(codes)), 2), key=lambda pair: -raised[pair])
    return [
        Link(driver=codes[i], influenced=codes[j], share_pct=100 * raised[i, j] / total)
        for i, j in pairs[:LINKS_LISTED]
        if raised[i, j]
    ]
