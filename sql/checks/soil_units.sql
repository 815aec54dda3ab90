-- Poor sand does hold under 0.7% carbon; but not under 0.1% at the surface, and not while being light.
WITH sources AS (
    SELECT source_id, NULL::INTEGER AS source_row, campaign, max(bottom_cm) AS deepest,
        median(bottom_cm) FILTER (top_cm = 0) AS first_layer, max(carbon_pct) AS richest,
        median(carbon_pct) FILTER (top_cm < 10) AS surface_pct, median(bulk_density_g_cm3) AS density
    FROM soil GROUP BY source_id, campaign
)
SELECT *, unnest([
    CASE WHEN richest > 0 AND richest <= 0.7 AND surface_pct IS NOT NULL
        THEN if(surface_pct < 0.1 OR density < 0.9, 'soil_carbon_as_fraction', 'soil_carbon_low') END,
    CASE WHEN deepest <= 3 THEN 'depths_too_shallow' WHEN first_layer > 100 THEN 'layers_thick' END
].list_filter(lambda found: found IS NOT NULL)) AS problem
FROM sources
