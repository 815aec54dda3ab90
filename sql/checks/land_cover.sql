-- Maps and boundaries never agree to the hectare, so a small excess is only a warning.
SELECT if(natural_ha > 1.1 * area_ha, 'cover_far_over_stratum', 'cover_over_stratum') AS problem,
    land_cover.source_id, land_cover.source_row, stratum, natural_ha, area_ha
FROM land_cover JOIN strata USING (stratum)
WHERE zone = 'project' AND area_ha > 0 AND natural_ha > area_ha * (1 + 1e-9)
    -- Before the project began, its land may well have had more cover than was still eligible at the start.
    AND date >= (SELECT min(start) - 183 FROM named_periods)
