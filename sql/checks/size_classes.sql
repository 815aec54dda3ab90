-- Inventories count stems from a minimum diameter, and small ones in subplots. The data show where those limits lie.
WITH stems AS NOT MATERIALIZED (
    SELECT trees.source_id, trees.source_row, campaign, stratum, dbh_cm,
        if(sampled_m2 < area_m2 * 0.999, sampled_m2, 'infinity') AS subplot_m2
    FROM trees JOIN listed_plots USING (campaign, plot)
    WHERE status = 'alive' AND dbh_cm > 0 AND dbh_cm <= 500
),
tallies AS (SELECT campaign, stratum, subplot_m2, round(dbh_cm, 1) AS cm, count(*) AS stems FROM stems GROUP BY ALL),
shares AS (
    SELECT *, sum(stems) OVER (class ORDER BY cm) / sum(stems) OVER class AS share
    FROM tallies WINDOW class AS (PARTITION BY campaign, stratum, subplot_m2)
),
classes AS (
    SELECT campaign, stratum, subplot_m2, sum(stems) AS stems,
        min(cm) FILTER (share >= 0.02) AS p2, min(cm) FILTER (share >= 0.05) AS p5, min(cm) FILTER (share >= 0.9) AS p90
    FROM shares GROUP BY ALL HAVING sum(shares.stems) >= 20
),
limits AS (
    SELECT *,
        -- Many stems just above the smallest ones mean that a minimum diameter was applied.
        if(stems >= 200 AND p5 <= 1.05 * p2 AND p2 >= 2, 0.9 * p2, 0.4 * p5) AS lowest_cm,
        lead(p5) OVER (PARTITION BY campaign, stratum ORDER BY subplot_m2) AS next_class_cm,
        if(p90 <= next_class_cm, 1.05 * next_class_cm, 'infinity') AS highest_cm
    FROM classes
)
SELECT if(dbh_cm < lowest_cm, 'stem_below_the_rest', 'stem_large_for_subplot') AS problem,
    source_id, source_row, campaign, dbh_cm, p5, next_class_cm, subplot_m2
FROM stems JOIN limits USING (campaign, stratum, subplot_m2)
WHERE dbh_cm < lowest_cm OR dbh_cm > highest_cm
