SELECT fires.source_id, fires.source_row, stratum, fires.area_ha, strata.area_ha AS stratum_ha, drained_organic_ha, CASE
    WHEN fires.area_ha > strata.area_ha * (1 + 1e-9) THEN 'fire_over_stratum'
    WHEN drained_organic_ha > fires.area_ha THEN 'drained_over_fire'
END AS problem
FROM fires JOIN strata USING (stratum)
WHERE problem IS NOT NULL
