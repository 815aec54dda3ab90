from contextlib import closing
from dataclasses import replace

import polars as pl

from landmrv.schema.columns import Column
from landmrv.schema.tables import TABLES
from landmrv.schema.text import Text
from landmrv.sql import warehouse
from landmrv.sql.records import RecordWriter, record_batches
from landmrv.sql.warehouse import ROW_GROUP_ROWS, Warehouse

TREES = TABLES["trees"]


def store(connection, batches):
    with closing(RecordWriter(connection, TREES)) as writer:
        for batch in batches:
            writer.add(pl.concat([TREES.empty(), batch], how="diagonal_relaxed").cast(TREES.empty().schema))
        writer.finish()


def test_records_come_back_whole_and_in_order_across_row_groups(tmp_path):
    count = 2 * ROW_GROUP_ROWS + 7
    row = pl.int_range(count)
    rows = pl.select(source_id=1, source_row=row, campaign=pl.format("O'C{}", row % 2), tree=row.cast(pl.String))
    kept = Warehouse(tmp_path / "warehouse.duckdb")
    with kept.session():
        store(kept.connection, rows.iter_slices(100_000))
    with kept.session():
        assert pl.concat(record_batches(kept.connection, TREES, [1]))["tree"].equals(rows["tree"])
        assert sum(batch.height for batch in record_batches(kept.connection, TREES, [1], "O'C1")) == count // 2


def test_a_later_release_adds_its_migration_and_its_columns_to_old_records(tmp_path, monkeypatch):
    old = Warehouse(tmp_path / "warehouse.duckdb")
    with old.session():
        store(old.connection, [pl.DataFrame({"source_id": 1, "source_row": 2, "tree": "7"})])
    scripts = sorted(warehouse.MIGRATIONS.glob("*.sql"))
    for script in scripts:
        (tmp_path / script.name).write_text("SELECT error('applied twice')")
    (tmp_path / f"{len(scripts) + 1:03d}_later.sql").write_text("CREATE TABLE store.later AS SELECT 1 AS made")
    crown = Column("crown_m", "number", Text("crown", "copa"), "Made up.")
    monkeypatch.setattr(warehouse, "MIGRATIONS", tmp_path)
    monkeypatch.setitem(TABLES, "trees", replace(TREES, columns=(*TREES.columns, crown)))
    for _ in range(2):
        new = Warehouse(old.path)
        with new.session():
            assert new.connection.execute("SELECT * FROM history.trees, store.later").fetchall()[0][-2:] == (None, 1)
            assert new.connection.table("trees").columns[-1] == "crown_m"
