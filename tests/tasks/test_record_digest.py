import datetime as dt
import hashlib
import struct
from dataclasses import replace
from urllib.parse import unquote

import polars as pl
import pytest
from hypothesis import given
from hypothesis import settings as examples
from hypothesis import strategies as st

from landmrv.schema.tables import TABLES
from landmrv.tasks.layout import folder_name
from landmrv.tasks.record_digest import added, campaign_digests, records_digest

PLOTS, TREES = TABLES["plots"], TABLES["trees"]
WORD = 2**64

plot_rows = st.lists(
    st.fixed_dictionaries(
        {
            "campaign": st.sampled_from(["C1", "C2", "Campaña 3"]),
            "plot": st.text(max_size=20),
            "area_m2": st.none() | st.floats(-1e6, 1e6),
            "date": st.none() | st.dates(),
        }
    ),
    max_size=12,
)


def frame(table, rows):
    return pl.DataFrame(rows, table.dtypes)


def mixed(value):
    """SplitMix64's finaliser, in Python's own integers."""
    value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9 % WORD
    value = (value ^ value >> 27) * 0x94D049BB133111EB % WORD
    return value ^ value >> 31


def defined_digest(rows):
    """The digest's definition, cell by cell. Stored versions rest on it, so it may never change."""

    def cell(name, value):
        if isinstance(value, str):
            bits = sum(mixed(position * 256 + byte) for position, byte in enumerate(value.encode(), 1))
        elif isinstance(value, float):
            bits = struct.unpack("<Q", struct.pack("<d", value + 0.0))[0]
        else:
            bits = (value - dt.date(1970, 1, 1)).days
        return mixed(bits % WORD ^ int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], "big"))

    hashes = (1 + sum(cell(name, value) for name, value in row.items() if value is not None) for row in rows)
    return sum(mixed(each % WORD) for each in hashes) % WORD


@examples(max_examples=40)
@given(plot_rows, st.randoms(use_true_random=False))
def test_the_digest_is_as_defined_in_any_order_and_any_split(rows, random):
    expected = defined_digest(rows)
    random.shuffle(rows)
    cut = random.randint(0, len(rows))
    assert added(records_digest(PLOTS, frame(PLOTS, part)) for part in (rows[:cut], rows[cut:])) == expected
    by_campaign = {name: [row for row in rows if row["campaign"] == name] for name in {row["campaign"] for row in rows}}
    assert campaign_digests(PLOTS, frame(PLOTS, rows)) == {c: defined_digest(own) for c, own in by_campaign.items()}


def test_values_that_change_places_change_the_digest():
    def digest(*rows):
        return records_digest(
            TREES, frame(TREES, [dict(zip(("tree", "dbh_cm", "height_m"), r, strict=True)) for r in rows])
        )

    variants = [
        digest(("12", 10.0, 8.0), ("3", 20.0, 9.0)),
        digest(("12", 20.0, 8.0), ("3", 10.0, 9.0)),
        digest(("12", 8.0, 10.0), ("3", 20.0, 9.0)),
        digest(("21", 10.0, 8.0), ("3", 20.0, 9.0)),
        digest(("12", 10.0, None), ("3", 20.0, 9.0)),
        digest(("12", 10.0, 0.0), ("3", 20.0, 9.0)),
        digest(("12", 10.0, 8.0), ("3", 20.0, 9.0), ("3", 20.0, 9.0), ("3", 20.0, 9.0)),
    ]
    assert len(set(variants)) == len(variants)


def test_a_column_added_by_a_later_release_changes_no_digest():
    records = frame(TREES, [{"tree": "1", "dbh_cm": 10.0, "status": "alive"}])
    earlier = replace(TREES, columns=tuple(each for each in TREES.columns if each.name not in ("status", "family")))
    assert records_digest(earlier, records) == records_digest(TREES, records)


@pytest.mark.parametrize(
    ("identifier", "name"),
    [
        ("MP1", "MP1"),
        ("Año 2021.1", "Año 2021.1"),
        ("2021/22", "2021%2F22"),
        ("2021%2F22", "2021%252F22"),
        ("..", "%2E%2E"),
        ("C:\\x", "C%3A%5Cx"),
        ("nul.txt", "%6Eul.txt"),
        ("COM1", "%43OM1"),
        ("Control", "Control"),
    ],
)
def test_an_id_makes_one_safe_folder_name(identifier, name):
    assert folder_name(identifier) == name
    assert unquote(name) == identifier
