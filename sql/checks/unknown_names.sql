-- `scope` is the campaign or period within which a name must be listed, or a constant.
WITH listed AS (SELECT {scope} AS scope, {listed_column} AS name FROM {listing}),
unknown AS MATERIALIZED (
    SELECT * FROM (
        SELECT source_id, source_row, {campaign} AS campaign, {scope} AS scope, {column} AS name FROM {table}
    ) ANTI JOIN listed USING (scope, name)
    WHERE name IS NOT NULL AND scope IS NOT NULL
),
-- Each name is compared with every listed one, so only the first few get a suggestion.
first_names AS (SELECT DISTINCT scope, name, bare(name) AS plain FROM unknown ORDER BY ALL LIMIT 50),
suggestions AS (
    SELECT scope, name, arg_min(other, (damerau_levenshtein(plain, other_plain), other)) AS suggestion
    FROM first_names JOIN (SELECT scope, name AS other, bare(name) AS other_plain FROM listed) USING (scope)
    WHERE CASE WHEN length(plain) <= 100 AND abs(length(plain) - length(other_plain)) <= 2
        THEN damerau_levenshtein(plain, other_plain) <= least(2, length(plain) // 3) END
    GROUP BY ALL
)
SELECT
    '{problem}' AS problem, source_id, source_row, name, scope, suggestion,
    -- A campaign with nothing listed is probably mistyped, and so may concern any period.
    CASE WHEN scope IN (SELECT scope FROM listed) THEN campaign END AS campaign
FROM unknown LEFT JOIN suggestions USING (scope, name)
