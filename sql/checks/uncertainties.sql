SELECT 'uncertainty_as_fraction' AS problem, source_id, source_row, uncertainty_pct
FROM {table}
WHERE uncertainty_pct > 0 AND uncertainty_pct < 1
