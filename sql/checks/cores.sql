SELECT *, CASE
    WHEN bottom_cm <= top_cm THEN 'layer_upside_down'
    -- A layer that starts where another does is already a duplicate.
    WHEN top_cm < reached_cm - 1e-6 AND top_cm > earlier_top_cm THEN 'layers_overlap'
    WHEN top_cm > reached_cm + 1e-6 THEN 'layer_gap'
END AS problem
FROM (
    SELECT source_id, source_row, campaign, top_cm, bottom_cm,
        max(bottom_cm) OVER above AS reached_cm, max(top_cm) OVER above AS earlier_top_cm
    FROM soil
    WINDOW above AS (
        PARTITION BY campaign, plot, core ORDER BY top_cm, source_id, source_row
        ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    )
)
WHERE problem IS NOT NULL
