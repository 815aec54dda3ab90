"""Whole projects, from the command line, against an independent calculation."""

import json

import jsonschema
import pytest
from running import CASES, answer, copy_case

SCHEMA = json.loads((CASES.parents[1] / "docs" / "results.schema.json").read_text(encoding="utf-8"))


def assert_holds(expected, found, where):
    if isinstance(expected, dict):
        for key, value in expected.items():
            if key == "stocks":
                stocks = {(each["campaign"], each["stratum"], each["pool"]): each for each in found[key]}
                for stock in value:
                    assert_holds(stock, stocks[stock["campaign"], stock["stratum"], stock["pool"]], f"{where}.stocks")
            else:
                assert_holds(value, found[key], f"{where}.{key}")
    elif isinstance(expected, list):
        for index, pair in enumerate(zip(expected, found, strict=True)):
            assert_holds(*pair, f"{where}[{index}]")
    else:
        assert found == (pytest.approx(expected, rel=1e-6, abs=1e-3) if isinstance(expected, float) else expected), (
            where
        )


def check_case(source, tmp_path):
    folder = copy_case(source, tmp_path)
    for period, expected in json.loads((source / "expected.json").read_text(encoding="utf-8")).items():
        results = answer("run", folder, "--period", period, "--direct")
        assert_holds(expected, results, period)
        jsonschema.Draft202012Validator(SCHEMA).validate(results)


@pytest.mark.parametrize("name", sorted(path.name for path in CASES.iterdir() if path.is_dir()))
def test_made_up_case(name, tmp_path):
    check_case(CASES / name, tmp_path)


def test_terraba(shared, tmp_path):
    check_case(shared / "cases" / "terraba", tmp_path)
