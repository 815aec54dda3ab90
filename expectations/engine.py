"""Runs expectations in Great Expectations, in memory and in silence."""

import functools
import logging
import os
import re
import threading
from collections.abc import Mapping
from typing import Any

import polars as pl

from .suites import ValueRule

# Great Expectations keeps its context, and the batch being validated, in globals.
_ONE_AT_A_TIME = threading.Lock()
# An expectation takes 25 ms however few its values, and the files of a portfolio ask many of the same questions.
_PASSED: set[str] = set()
_FEW_VALUES, _MOST_REMEMBERED = 20, 10_000


class ExpectationCrashed(RuntimeError):
    """Great Expectations reports a crash as a failure; it must not be taken for bad data, or for a pass."""

    def __init__(self, rule: ValueRule, cause: str) -> None:
        super().__init__(f"{rule.type} on {', '.join(rule.columns)}: {cause}")
        self.rule, self.cause = rule, cause


def failing(values: Mapping[ValueRule, pl.DataFrame]) -> set[ValueRule]:
    """The rules that any of their values breaks."""
    questions = {rule: _question(rule, frame) for rule, frame in values.items()}
    new = {rule: frame for rule, frame in values.items() if questions[rule] not in _PASSED}
    broken = {rule for rule, outcome in _validate(new, "BOOLEAN_ONLY").items() if not outcome.success}
    if len(_PASSED) > _MOST_REMEMBERED:
        _PASSED.clear()
    _PASSED.update(question for rule, question in questions.items() if question and rule not in broken)
    return broken


def _question(rule: ValueRule, values: pl.DataFrame) -> str | None:
    """All that the verdict depends on, if that is short."""
    return repr((rule.type, rule.arguments, values.dtypes, values.rows())) if values.height <= _FEW_VALUES else None


def unexpected(rule: ValueRule, values: pl.DataFrame) -> pl.DataFrame:
    """Those of the values that break the rule."""
    outcome = _validate({rule: values}, "COMPLETE").get(rule)
    return values.clear() if outcome is None or outcome.success else values[outcome.result["unexpected_index_list"]]


def _validate(values: Mapping[ValueRule, pl.DataFrame], detail: str) -> dict[ValueRule, Any]:
    rules = [rule for rule, frame in values.items() if not frame.is_empty()]
    if not rules:
        return {}
    # One frame serves every rule: each has columns of its own, made equally long by repeating its last value.
    height = max(values[rule].height for rule in rules)
    frame = pl.DataFrame(
        series.extend_constant(series[-1], height - len(series)).alias(f"{number}.{series.name}")
        for number, rule in enumerate(rules)
        for series in map(_comparable, values[rule].iter_columns())
    )
    with _ONE_AT_A_TIME:
        definition = _batch_definition()
        from great_expectations import ExpectationSuite

        suite = ExpectationSuite("records", [_expectation(number, rule) for number, rule in enumerate(rules)])
        batch = definition.get_batch({"dataframe": frame.to_pandas(use_pyarrow_extension_array=True)})
        report = batch.validate(suite, result_format={"result_format": detail, "return_unexpected_index_query": False})
    outcomes = {rules[outcome.expectation_config.meta["rule"]]: outcome for outcome in report.results}
    for rule in rules:
        if cause := _crash(outcomes[rule].exception_info) if rule in outcomes else "it gave no result":
            raise ExpectationCrashed(rule, cause)
    return outcomes


def _comparable(series: pl.Series) -> pl.Series:
    """Settings give every number as a float, and a set of floats must match an integer column."""
    return series.cast(pl.Float64) if series.dtype.is_integer() else series


def _expectation(number: int, rule: ValueRule) -> Any:
    from great_expectations.expectations.registry import get_expectation_impl

    if "regex" in rule.arguments:
        _require_linear_time(rule)
    roles = ("column",) if len(rule.columns) == 1 else ("column_A", "column_B")
    columns = {role: f"{number}.{name}" for role, name in zip(roles, rule.columns, strict=True)}
    arguments: dict[str, Any] = {**columns, **rule.arguments}
    return get_expectation_impl(rule.type)(**arguments, meta={"rule": number})


def _require_linear_time(rule: ValueRule) -> None:
    """pandas hands the patterns that Arrow cannot run to Python's engine, where one can take for ever."""
    pattern = str(rule.arguments["regex"])
    try:
        re.compile(pattern)
        pl.Series([""]).str.contains(pattern)
    except (re.error, pl.exceptions.ComputeError) as error:
        raise ExpectationCrashed(rule, str(error).strip().splitlines()[-1]) from error


def _crash(info: Mapping[str, Any] | None) -> str | None:
    """`exception_info` is one record, or one for each metric that failed."""
    records = [info] if not info or "raised_exception" in info else list(info.values())
    return next((str(each["exception_message"]) for each in records if each and each["raised_exception"]), None)


@functools.cache
def _batch_definition() -> Any:
    os.environ.setdefault("GX_ANALYTICS_ENABLED", "false")
    logging.getLogger("great_expectations").setLevel(logging.CRITICAL)
    from great_expectations import get_context
    from great_expectations.data_context.types.base import (
        DataContextConfig,
        InMemoryStoreBackendDefaults,
        ProgressBarsConfig,
    )

    config = DataContextConfig(
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        progress_bars=ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    source = get_context(project_config=config, mode="ephemeral").data_sources.add_pandas("landmrv")
    return source.add_dataframe_asset("records").add_batch_definition_whole_dataframe("values")
