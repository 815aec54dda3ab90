-- The height limits leave room for palms and bamboo above, and for stunted mangroves below.
SELECT source_id, source_row, campaign, dbh_cm, height_m, commercial_height_m, sampled_m2, plot_m2, problem
FROM (
    SELECT stems.*, area_m2 AS plot_m2, CASE
        WHEN status = 'alive' AND dbh_cm IS NULL AND volume_m3 IS NULL THEN 'live_stem_without_diameter'
        WHEN sampled_m2 > area_m2 * 1.001 THEN 'subplot_over_plot'
        WHEN status <> 'alive' THEN NULL
        WHEN height_m = 0 THEN 'height_zero'
        WHEN height_m < 0 OR height_m > 120 OR dbh_cm <= 0 OR dbh_cm > 500 THEN NULL
        WHEN height_m > 2 + 6.5 * dbh_cm ^ 0.6 THEN 'too_tall'
        WHEN height_m < 0.55 * dbh_cm ^ 0.65 THEN 'too_short'
        WHEN commercial_height_m > height_m THEN 'bole_over_height'
    END AS problem
    FROM {table} AS stems LEFT JOIN listed_plots USING (campaign, plot)
)
WHERE problem IS NOT NULL
