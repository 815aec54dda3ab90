"""Accuracy and adjusted areas, against Olofsson's examples and the R package mapaccuracy."""

import csv

import pytest
from mapping import Scene, day, degrees, write_raster
from running import answer, landmrv

MATRIX = "map_class,mapped_area_ha,a,b\na,100,8,2\nb,300,1,9\n"


@pytest.mark.parametrize("name", ["olofsson2014", "olofsson2013_ex1"])
def test_the_examples_match_mapaccuracy(shared, name):
    folder = shared / "data" / "accuracy_olofsson"
    found = answer("maps", "accuracy", folder / f"{name}_matrix.csv")
    rows = list(csv.DictReader((folder / f"ref_{name}_mapaccuracy.csv").read_text().splitlines()))
    ci = 100 * 1.959963985
    for own, row in zip(found["classes"], rows, strict=True):
        pairs = [
            *((own[column], column, 1) for column in ("area_ha", "se_ha", "ci95_ha")),
            *((own["users_accuracy_pct"], "UA", 100), (own["users_ci95_pct"], "se_UA", ci)),
            *((own["producers_accuracy_pct"], "PA", 100), (own["producers_ci95_pct"], "se_PA", ci)),
            *((found["overall_accuracy_pct"], "OA", 100), (found["overall_ci95_pct"], "se_OA", ci)),
        ]
        assert own["class"] == row["class"]
        assert [value for value, _, _ in pairs] == pytest.approx([float(row[name]) * by for _, name, by in pairs])


def test_the_published_areas(shared):
    folder = shared / "data" / "accuracy_olofsson"
    rows = csv.DictReader((folder / "ref_olofsson2014_published.csv").read_text().splitlines())
    for own, row in zip(answer("maps", "accuracy", folder / "olofsson2014_matrix.csv")["classes"], rows, strict=True):
        assert (own["area_ha"], own["ci95_ha"]) == pytest.approx((int(row["area_ha"]), int(row["ci95_ha"])), abs=1)


@pytest.mark.parametrize("text", [MATRIX, "clase;área (ha);b;a\r\na;100,0;2;8\r\n\r\nb;300;9;1\r\n"])
def test_columns_are_matched_by_name(tmp_path, text):
    (tmp_path / "m.csv").write_bytes(text.encode("cp1252"))
    found = answer("maps", "accuracy", tmp_path / "m.csv")
    # 0.25 × 0.8 + 0.75 × 0.9; class a is 100 × 0.8 + 300 × 0.1, with a variance of (100² × 0.16 + 300² × 0.09) / 9.
    assert found["overall_accuracy_pct"] == 87.5
    assert (found["classes"][0]["area_ha"], found["classes"][0]["se_ha"]) == pytest.approx((110, (9700 / 9) ** 0.5))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("8,2", "8,x", 'row 2, column "b"'),
        ("8,2", "0.8,0.2", "a count of points"),
        ("100", "-100", "an area"),
        ("8,2", "8", "3 cells"),
        ("8,2", "1,0", "fewer than two points"),
        ("a,b", "a,c", "one row and one column"),
        ("_ha", "_km2", "hectares"),
        (MATRIX, "", "not an error matrix"),
        (MATRIX, "clase;área (ha);a\na;18.000;3", '"18.000"'),
    ],
)
def test_a_bad_matrix_is_refused(tmp_path, old, new, words):
    (tmp_path / "m.csv").write_text(MATRIX.replace(old, new), encoding="utf-8")
    code, _, err = landmrv("maps", "accuracy", tmp_path / "m.csv")
    assert code == 3 and words in err


def test_labelled_points_against_a_raster(tmp_path):
    raster = write_raster(tmp_path / "a.tif", [[1, 1, 2, 2, 2, 2, 2, 2]])
    labels = {0: 1, 1: 2, 2: 2, 3: 2, 4: 2, 5: 7}
    lines = [
        "{latitude},{longitude},{0}".format(label, **degrees(column + 0.5, 0.5)) for column, label in labels.items()
    ]
    (tmp_path / "p.csv").write_text("\n".join(["latitud,longitud,referencia", *lines]))
    found = answer("maps", "accuracy", tmp_path / "p.csv", "--map", raster)
    assert {each["class"]: each["area_ha"] for each in found["classes"]} == pytest.approx({"1": 1, "2": 5.5, "7": 1.5})
    (tmp_path / "p.csv").write_text("\n".join(["latitud,longitud,referencia", *lines, "0,0,1"]))
    code, _, err = landmrv("maps", "accuracy", tmp_path / "p.csv", "--map", raster)
    assert code == 3 and "row 8" in err


def sampled(tmp_path, labels, date="2023-01-01"):
    """On the 2023 map, project and leakage zone hold 8 ha of forest, 4 of marsh and 4 of loss."""
    words = "FFFFFFMM FFFFFFMM FFFFttMM FFFFttMM"
    scene = Scene(tmp_path, words, words)
    scene.rows["accuracy_points"] = [
        {"date": day(date), "point": str(column), "reference_class": label, **degrees(column + 0.5, 0.5)}
        for column, label in enumerate(labels.split())
    ]
    return scene


def test_a_project_s_sample_is_weighted_by_its_own_map(tmp_path):
    results, _ = sampled(tmp_path, "forest 0 Forest pérdida loss loss marsh forest").period("MP1")
    # 0.5 × 3/4 + 0.25 × 1 + 0.25 × 1/2. Loss is 8 × 1/4 + 4 = 6 ha, with a standard error of 8 × √(3/16 / 3) = 2 ha.
    assert results.accuracy_pct == pytest.approx(75)
    assert results.loss_area_relative_se == pytest.approx(1 / 3)


def test_an_earlier_sample_can_count_against_a_period_but_not_vouch_for_it(tmp_path):
    scene = sampled(tmp_path, "forest forest forest loss loss loss marsh forest")
    results, findings = scene.period("MP2")
    assert results.accuracy_pct is None and "2025-01-01" in findings["map_not_assessed"].message.en
    scene.declarations = {"map_accuracy_pct": 95}
    assert scene.period("MP2")[0].accuracy_pct == pytest.approx(75)


@pytest.mark.parametrize(
    ("labels", "date", "code"),
    [
        ("forest forest forest forest loss loss marsh", "2023-01-01", "accuracy_class_undersampled"),
        ("forest forest forest forest loss loss marsh lawn", "2023-01-01", "accuracy_label_unknown"),
        ("forest forest forest forest loss loss marsh marsh marsh", "2023-01-01", "accuracy_point_off_map"),
        ("forest", "2023-01-02", "accuracy_point_without_map"),
    ],
)
def test_a_sample_that_cannot_be_used(tmp_path, labels, date, code):
    assert sampled(tmp_path, labels, date).refusal()[0] == code
