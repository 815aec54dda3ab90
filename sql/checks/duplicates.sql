-- `repeated_hashes` narrows millions of records to a few suspects; the keys themselves then decide.
WITH suspects AS (
    SELECT * FROM {table}
    WHERE hash({key}) IN (FROM repeated_hashes) AND {complete}
)
SELECT
    'duplicate_record' AS problem, source_id, source_row, {campaign} AS campaign, concat_ws('/', {key}) AS record,
    first(source_id) OVER same_key AS other_source_id, first(source_row) OVER same_key AS other_row
FROM suspects
WINDOW same_key AS (PARTITION BY {key} ORDER BY source_id, source_row)
QUALIFY row_number() OVER same_key > 1
