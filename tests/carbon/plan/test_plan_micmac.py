import pytest
from plan_records import checklist, findings_of, plan_of

from landmrv.carbon.plan.micmac import stable_power, sums_of_powers

DRIVERS = "driver,name\nA,cattle\nB,dykes\nC,fire"


def influences(matrix):
    cells = [f"{a},{b},{matrix[i][j]}" for i, a in enumerate("ABC") for j, b in enumerate("ABC") if i != j]
    return "\n".join(["driver,influenced,score", *cells])


def test_fourth_power_of_the_textbook_matrix():
    # M² = [[1,0,1],[1,1,0],[0,1,0]], so M⁴ = [[1,1,1],[2,1,1],[1,1,0]].
    matrix = [[0, 1, 0], [1, 0, 1], [1, 0, 0]]
    assert sums_of_powers(matrix, 4)[4] == ([3, 4, 2], [4, 3, 2])

    fixed = {"compliance": {"micmac_power": 4}}
    analysis = plan_of("BCR0007", settings=fixed, drivers=DRIVERS, influences=influences(matrix)).micmac
    assert [driver.influence_pct for driver in analysis.drivers] == pytest.approx([300 / 9, 400 / 9, 200 / 9])
    assert [driver.direct_dependence for driver in analysis.drivers] == [2, 1, 1]
    # The mean is 3, and only what is above it is high.
    assert [driver.quadrant for driver in analysis.drivers] == ["result", "determinant", "autonomous"]
    assert (analysis.links[0].driver, analysis.links[0].influenced) == ("B", "A")
    assert analysis.links[0].share_pct == pytest.approx(200 / 9)


def test_the_first_power_whose_ranks_hold_is_used():
    # Row sums by power: (1,2,1), (2,2,1), (2,3,2), (3,4,2), (4,5,3): the ties end at the fourth.
    assert stable_power([[0, 1, 0], [1, 0, 1], [1, 0, 0]]) == (4, "stable")


def test_ranks_that_cycle_are_capped_and_say_so():
    assert stable_power([[0, 1, 0], [0, 0, 2], [3, 0, 0]]) == (20, "unstable")


def test_without_loops_the_direct_matrix_is_used():
    given = {"drivers": DRIVERS, "influences": influences([[0, 3, 0], [0, 0, 3], [0, 0, 0]])}
    analysis = plan_of("BCR0007", **given).micmac
    assert (analysis.power, analysis.outcome) == (1, "no_loops")
    assert [driver.quadrant for driver in analysis.drivers] == ["determinant", "key", "result"]
    assert checklist("BCR0007", **given)["drivers"].state == "met"


@pytest.mark.parametrize(
    ("cell", "code", "found"),
    [
        ("A,Z,1", "unknown_driver", ("error", 2, "influenced")),
        ("A,A,1", "self_influence", ("error", 2, "score")),
        ("A,B,1", "unscored_influences", ("warning", None, None)),
        ("A,B,0", "no_influence", ("warning", None, None)),
    ],
)
def test_a_faulty_matrix_is_reported(cell, code, found):
    assert findings_of("BCR0007", drivers=DRIVERS, influences=f"driver,influenced,score\n{cell}")[code] == found
