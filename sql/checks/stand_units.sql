-- No forest has a basal area of 150 m2/ha in most of its plots.
-- Stems have 0.5 to 3 cm of diameter for each m of height.
SELECT * FROM (
    SELECT
        trees_source_id AS source_id, NULL::INTEGER AS source_row, campaign,
        median(basal_area_m2_ha) AS basal_area, median(cm_for_each_m) AS ratio, max(largest_cm) AS largest,
        CASE
            WHEN basal_area > 150 THEN 'stands_too_dense'
            WHEN ratio > 7 AND basal_area > 20 THEN 'stems_too_stout'
            WHEN ratio < 0.1 THEN 'stems_too_slender'
            WHEN ratio IS NULL AND largest < 1.5 AND sum(stems) >= 20 THEN 'stems_too_thin'
        END AS problem
    FROM stands
    GROUP BY trees_source_id, campaign
)
WHERE problem IS NOT NULL
