WITH harvests AS (
    SELECT quadrats.*, stratum, round(fresh_kg / quadrats.area_m2, 4) AS kg_m2,
        round(100 * sample_dry_g / sample_fresh_g, 1) AS dry_pct
    FROM quadrats LEFT JOIN listed_plots USING (campaign, plot)
),
compared AS (
    SELECT *, quantile_disc(kg_m2, 0.5) FILTER (kg_m2 > 0) OVER alike AS typical,
        count(*) FILTER (kg_m2 > 0) OVER alike AS others
    FROM harvests WINDOW alike AS (PARTITION BY campaign, stratum, pool)
)
SELECT *, unnest([
    if(sample_dry_g > sample_fresh_g, 'dry_above_fresh', NULL),
    if(fresh_kg > 0 AND coalesce(sample_fresh_g, 0) = 0, 'no_fresh_subsample', NULL),
    if(fresh_kg > 0 AND sample_fresh_g > 0 AND sample_dry_g IS NULL, 'no_dry_subsample', NULL),
    if(carbon_pct > 0 AND carbon_pct < 1, 'plant_carbon_as_fraction', NULL),
    if(carbon_pct = 0 OR carbon_pct >= 1 AND carbon_pct < 15, 'plant_carbon_low', NULL),
    if(sample_fresh_g > 1050 * fresh_kg, 'subsample_over_harvest', NULL),
    if(fresh_kg > 0 AND dry_pct < 3, 'dry_share_low', NULL),
    if(kg_m2 > 50 OR others >= 5 AND kg_m2 > 0 AND kg_m2 / typical NOT BETWEEN 1 / 8 AND 6, 'harvest_unusual', NULL)
].list_filter(lambda found: found IS NOT NULL)) AS problem
FROM compared
UNION ALL BY NAME
SELECT 'harvests_too_heavy' AS problem, source_id, campaign, median(kg_m2) AS typical
FROM harvests WHERE kg_m2 > 0 GROUP BY source_id, campaign, pool HAVING median(kg_m2) > 100
