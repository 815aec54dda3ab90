-- Plots, subplots, frames and transects come in a few set sizes.
-- A rare one that is a power of ten from a usual one is a slip.
WITH sized AS NOT MATERIALIZED (
    SELECT source_id, source_row, campaign, plot, {kind} AS kind, {column} AS size FROM {table}
    WHERE {column} BETWEEN 1e-9 AND 1e9
),
sizes AS (SELECT campaign, kind, size, count(DISTINCT plot) AS plots FROM sized GROUP BY ALL),
usual_sizes AS (FROM sizes QUALIFY row_number() OVER (PARTITION BY campaign, kind ORDER BY plots DESC, size) <= 10),
slips AS (
    SELECT campaign, kind, rare.size, arg_max(usual.size, (usual.plots, usual.size)) AS typical
    FROM sizes AS rare JOIN usual_sizes AS usual USING (campaign, kind)
    WHERE usual.plots >= 4 * rare.plots AND abs(log10(rare.size / usual.size)) > 0.5
        AND abs(log10(rare.size / usual.size) - round(log10(rare.size / usual.size))) < 0.005
    GROUP BY ALL
)
SELECT 'size_slipped' AS problem, source_id, source_row, campaign, size, typical
FROM sized JOIN slips USING (campaign, kind, size)
