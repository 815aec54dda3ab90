-- A slipped decimal makes a stem stand out both from its plot and from the largest stems of the other plots.
WITH limits AS (
    SELECT campaign, plot, typical, least(4 * typical, greatest(2 * typical, 1.5 * second_cm)) AS limit_cm, largest_cm
    FROM (SELECT *, quantile_disc(largest_cm, 0.5) OVER (PARTITION BY campaign, stratum) AS typical FROM stands)
)
SELECT 'stem_stands_out' AS problem, source_id, source_row, campaign, dbh_cm, typical
FROM trees JOIN (FROM limits WHERE largest_cm > limit_cm) USING (campaign, plot)
WHERE status = 'alive' AND dbh_cm > limit_cm AND dbh_cm <= 500
