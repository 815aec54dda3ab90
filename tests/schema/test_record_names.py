import pytest

from landmrv.schema.record_names import shown_value
from landmrv.schema.tables import TABLES


@pytest.mark.parametrize(
    ("table", "column", "stored", "shown"),
    [
        ("trees", "dbh_cm", "19.5123960230664", "19,5124"),
        ("trees", "dbh_cm", "19.512396", "19,512396"),
        ("plots", "longitude", "-83.5339678907182", "-83,5339678907182"),
        ("trees", "status", "dead", "muerto"),
        ("trees", "species", "Inga sp. {1}", "Inga sp. {1}"),
    ],
)
def test_only_digits_that_nobody_typed_are_cut(table, column, stored, shown):
    assert shown_value(TABLES[table][column], stored).of("es") == shown
