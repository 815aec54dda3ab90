-- Richer soil is lighter, so carbon × density varies far less than either: a slip in one of them shows in the product.
WITH layers AS (
    SELECT soil.source_id, soil.source_row, campaign, stratum, top_cm, carbon_pct, bulk_density_g_cm3,
        carbon_pct * coalesce(bulk_density_g_cm3, 1) AS content
    FROM soil LEFT JOIN listed_plots USING (campaign, plot)
    WHERE carbon_pct BETWEEN 0 AND 70 AND coalesce(bulk_density_g_cm3, 1) BETWEEN 0.01 AND 2.65
),
compared AS (
    SELECT *, median(content) OVER alike AS typical, count(*) OVER alike AS others
    FROM layers
    WINDOW alike AS (
        PARTITION BY campaign, stratum, bulk_density_g_cm3 IS NULL,
            (top_cm >= 10)::INT + (top_cm >= 30)::INT + (top_cm >= 100)::INT
    )
)
SELECT source_id, source_row, campaign, carbon_pct, bulk_density_g_cm3, round(content / typical, 2) AS times, CASE
    WHEN bulk_density_g_cm3 IS NOT NULL AND content > 20 THEN 'soil_too_rich_for_density'
    WHEN bulk_density_g_cm3 > 2 THEN 'soil_too_dense'
    WHEN others >= 4 AND typical > 0 AND content / typical NOT BETWEEN 1 / 4 AND 4 THEN 'soil_carbon_unusual'
END AS problem
FROM compared
WHERE problem IS NOT NULL
