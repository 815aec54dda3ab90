-- What several checks share. `named_campaigns` and `named_periods` come from project.toml.

-- A name without case, accents, punctuation or leading zeros.
CREATE OR REPLACE TEMP MACRO bare(name) AS regexp_replace(
    regexp_replace(lower(strip_accents(name)), '(^|\D)0+(\d)', '\1\2', 'g'), '[^\pL\pN]', '', 'g'
);

CREATE OR REPLACE TEMP MACRO distance_km(lat_a, lon_a, lat_b, lon_b) AS 2 * 6371 * asin(least(1, sqrt(abs(
    sin(radians(lat_b - lat_a) / 2) ^ 2
    + cos(radians(lat_a)) * cos(radians(lat_b)) * sin(radians(lon_b - lon_a) / 2) ^ 2
))));

-- One row for each plot, so that a duplicated plot does not multiply the findings on its records.
CREATE OR REPLACE TEMP TABLE listed_plots AS
SELECT * FROM plots
QUALIFY row_number() OVER (PARTITION BY campaign, plot ORDER BY source_id, source_row) = 1;

-- Each plot's live stems in one row.
CREATE OR REPLACE TEMP TABLE stands AS
WITH subplots AS (
    SELECT
        campaign, plot, sampled_m2, count(*) AS stems, min(source_id) AS trees_source_id,
        max(dbh_cm, 2) AS largest_cm, sum(dbh_cm * dbh_cm) AS squares_cm2,
        sum(height_m) FILTER (height_m > 0) AS heights_m, sum(dbh_cm) FILTER (height_m > 0) AS with_height_cm,
        sum(hash(dbh_cm, height_m)) AS contents
    FROM trees
    WHERE status = 'alive' AND dbh_cm BETWEEN 1e-6 AND 1e6
    GROUP BY ALL
)
SELECT
    campaign, plot, stratum, source_id, source_row, area_m2,
    min(trees_source_id) AS trees_source_id,
    sum(stems)::BIGINT AS stems,
    max(largest_cm[1]) AS largest_cm,
    list_reverse_sort(flatten(list(largest_cm)))[2] AS second_cm,
    round(sum(pi() / 4 * squares_cm2 / coalesce(sampled_m2, area_m2)), 2) AS basal_area_m2_ha,
    round(sum(with_height_cm) / sum(heights_m), 4) AS cm_for_each_m,
    sum(contents) AS contents
FROM subplots JOIN listed_plots USING (campaign, plot)
WHERE coalesce(sampled_m2, area_m2) > 0
GROUP BY campaign, plot, stratum, source_id, source_row, area_m2;
