SELECT 'basal_area_high' AS problem, source_id, source_row, campaign, plot, basal_area_m2_ha, typical,
    NULL AS other_plot, NULL AS other_campaign
FROM (SELECT *, quantile_disc(basal_area_m2_ha, 0.5) OVER (PARTITION BY campaign, stratum) AS typical FROM stands)
WHERE basal_area_m2_ha > 100 OR basal_area_m2_ha > greatest(10, 6 * typical)
UNION ALL
SELECT 'basal_area_low', source_id, source_row, campaign, plot, basal_area_m2_ha, typical, NULL, NULL
FROM (SELECT *, median(basal_area_m2_ha) OVER (PARTITION BY campaign, stratum) AS typical FROM stands)
WHERE stems >= 3 AND basal_area_m2_ha < typical / 50
UNION ALL
SELECT 'plot_copied', source_id, source_row, campaign, plot, NULL, NULL,
    first(plot) OVER alike, first(campaign) OVER alike
FROM stands LEFT JOIN named_campaigns USING (campaign)
WHERE stems >= 8 AND largest_cm > second_cm
WINDOW alike AS (PARTITION BY contents, stems ORDER BY position NULLS LAST, campaign, plot)
QUALIFY row_number() OVER alike > 1
UNION ALL
SELECT 'plot_without_trees', source_id, source_row, campaign, plot, NULL, NULL, NULL, NULL
FROM listed_plots LEFT JOIN (SELECT campaign, plot, stems FROM stands) USING (campaign, plot)
QUALIFY stems IS NULL AND median(coalesce(stems, 0)) OVER (PARTITION BY campaign, stratum) >= 3
