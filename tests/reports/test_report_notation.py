import datetime as dt

import pytest

from landmrv.reports.document import Number, Rich, Span
from landmrv.reports.formats import figure, long_date, significant, write_date, write_number
from landmrv.reports.lines import line_of
from landmrv.reports.notation import in_symbols, symbol_spans, with_values
from landmrv.reports.trace_guide import step_number
from landmrv.schema.trace import Step

A, B, C, OTHER_A, OTHER_B = (["step", index] for index in range(5))
NAMES = ["a", "b", "c", "a", "b"]


def typed(spans, language="en"):
    marks = {"subscript": "_", "superscript": "^"}
    runs = line_of(Rich(spans), language).runs
    return "".join("".join(marks.get(style, "") for style in run.styles) + run.text for run in runs).replace(
        "\xa0", " "
    )


def symbols(formula):
    return typed(in_symbols(formula, NAMES.__getitem__, lambda name, ordinal: symbol_spans(name, None, ordinal)))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (["-", ["-", A, B], C], "a − b − c"),
        (["-", A, ["-", B, C]], "a − (b − c)"),
        (["-", A, ["sum", B, C]], "a − (b + c)"),
        (["/", A, ["*", B, C]], "a / (b × c)"),
        (["*", ["+", A, B], ["/", 44.0, 12.0]], "(a + b) × 44 / 12"),
        (["^", ["*", A, B], 2.0], "(a × b)^2"),
        (["^", ["^", A, 2.0], 3.0], "(a^2)^3"),
        (["*", A, -1.5], "a × (−1.5)"),
        (["^", -2.0, 2.0], "(−2)^2"),
        (["*", ["if", [">", A, 10.0], B, 0.0], C], "(b if a > 10; otherwise 0) × c"),
        (["floor", ["round", A, 9.0]], "round down(a)"),
        (["round", A, 2.0], "round(a; 2)"),
        (["ln", ["/", A, OTHER_A]], "ln(a_1 / a_2)"),
        (["sum", ["*", A, B], ["*", OTHER_A, OTHER_B], C], "Σ (a × b) + c"),
        (["/", ["sum", A, OTHER_A], C], "(Σ a) / c"),
    ],
)
def test_symbols_keep_the_order_of_operations(formula, expected):
    assert symbols(formula) == expected


def test_values_take_the_languages_marks_and_a_long_sum_says_that_it_is_cut():
    def value(index):
        return [Span(figure([1234.5, -2.0][index]))]

    assert typed(with_values(["max", ["-", A, B], 0.25], value), "es") == "máx(1.234,5 − (−2,0); 0,25)"
    assert typed(with_values(["sum", *[A] * 75], value)).endswith("1,234.5 + … (75 terms in all)")


@pytest.mark.parametrize(
    ("number", "english", "spanish"),
    [
        (Number(1234567.891, 2), "1,234,567.89", "1.234.567,89"),
        (Number(-4321, 0), "−4,321", "−4.321"),
        (Number(-0.04), "0.0", "0,0"),
        (significant(0.000123456789), "0.000123457", "0,000123457"),
        (significant(0.47), "0.47", "0,47"),
        (significant(12345678.9), "12,345,679", "12.345.679"),
    ],
)
def test_numbers(number, english, spanish):
    assert (write_number(number, "en"), write_number(number, "es")) == (english, spanish)


@pytest.mark.parametrize(
    ("net", "printed"), [(38807.96, "38,807.96"), (38807.94, "38,807.9"), (38808 - 1e-11, "38,808")]
)
def test_a_net_is_never_printed_as_a_whole_tonne_that_it_does_not_reach(net, printed):
    assert write_number(step_number(Step(quantity="vintages.net_tco2e", scope={}, value=net)), "en") == printed


def test_a_choice_shows_the_branch_taken_and_why():
    table = ["if", ["<=", ["round", A, 9.0], 10.0], 0.0, ["if", ["<=", A, 15.0], 25.0, 50.0]]
    for uncertainty, expected in [(10 + 1e-12, "0 [since 10.0 ≤ 10]"), (12, "25 [since 12.0 > 10 and 12.0 ≤ 15]")]:
        spans = with_values(table, lambda _, u=uncertainty: [Span(figure(u))], lambda _, u=uncertainty: u)
        assert typed(spans).split() == expected.split()


def test_dates():
    day = dt.date(2024, 1, 31)
    assert (long_date(day).en, long_date(day).es) == ("31 January 2024", "31 de enero de 2024")
    assert write_date(day, "es").split() == ["31", "ene", "2024"]
