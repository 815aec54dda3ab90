WITH tallies AS (
    SELECT campaign, species, wood_density, count(*) AS stems FROM trees
    WHERE wood_density BETWEEN 0.05 AND 1.5 GROUP BY ALL
),
medians AS (
    SELECT campaign, species, min(wood_density) FILTER (share > 0.5) AS typical
    FROM (
        SELECT *, sum(stems) OVER (kind ORDER BY wood_density) / sum(stems) OVER kind AS share
        FROM tallies WINDOW kind AS (PARTITION BY campaign, species)
    )
    GROUP BY ALL
),
odd AS (
    SELECT *, CASE
        WHEN wood_density NOT BETWEEN 0.1 AND 1.35 THEN 'wood_density_extreme'
        WHEN wood_density / typical NOT BETWEEN 0.5 AND 2 THEN 'wood_density_unusual'
    END AS problem
    FROM tallies LEFT JOIN medians USING (campaign, species)
)
SELECT problem, source_id, source_row, trees.campaign, trees.species, trees.wood_density, typical
FROM trees JOIN (FROM odd WHERE problem IS NOT NULL) AS odd
    ON trees.campaign = odd.campaign AND trees.wood_density = odd.wood_density
    AND trees.species IS NOT DISTINCT FROM odd.species
