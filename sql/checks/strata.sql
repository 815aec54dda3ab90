SELECT 'stratum_over_cover' AS problem, strata.source_id, strata.source_row, stratum, area_ha,
    max(natural_ha) AS natural_ha
FROM strata JOIN land_cover USING (stratum)
WHERE zone = 'project' AND activity = 'conservation'
GROUP BY ALL
HAVING area_ha > 1.25 * max(natural_ha)
