SELECT 'transect_lengths_differ' AS problem, source_id, source_row, campaign, transect, length_m,
    first(length_m) OVER line AS other_m, first(source_id) OVER line AS other_source_id,
    first(source_row) OVER line AS other_row
FROM deadwood
WINDOW line AS (PARTITION BY campaign, plot, transect, size_class ORDER BY source_id, source_row)
QUALIFY length_m <> other_m
UNION ALL BY NAME
SELECT 'size_class_missing' AS problem, *
FROM (
    SELECT campaign, plot, transect, min((source_id, source_row))[1] AS source_id,
        min((source_id, source_row))[2] AS source_row
    FROM deadwood GROUP BY ALL
)
JOIN (SELECT DISTINCT campaign, plot, size_class FROM deadwood WHERE size_class IS NOT NULL) USING (campaign, plot)
ANTI JOIN deadwood USING (campaign, plot, transect, size_class)
UNION ALL BY NAME
SELECT 'size_class_blank' AS problem, source_id, source_row, campaign
FROM deadwood
QUALIFY size_class IS NULL AND count(size_class) OVER (PARTITION BY campaign, plot) > 0
UNION ALL BY NAME
SELECT 'piece_without_diameter' AS problem, source_id, source_row, campaign
FROM deadwood WHERE diameter_cm IS NULL AND wood_density IS NOT NULL AND tally IS NULL
UNION ALL BY NAME
SELECT 'piece_stands_out' AS problem, source_id, source_row, campaign, diameter_cm,
    quantile_disc(diameter_cm, 0.5) OVER (PARTITION BY campaign, size_class) AS typical
FROM deadwood WHERE diameter_cm <= 500
QUALIFY diameter_cm > greatest(40, 6 * typical)
UNION ALL BY NAME
SELECT 'pieces_too_thick' AS problem, source_id, campaign, median(diameter_cm) AS typical
FROM deadwood GROUP BY source_id, campaign HAVING median(diameter_cm) > 70 AND count(diameter_cm) >= 5
