-- A name is compared with the more frequent ones that share its genus or its epithet. Digits tell morphospecies apart.
WITH tallies AS (
    SELECT campaign, species, count(*) AS records, min(source_id::BIGINT << 32 | source_row) AS first_place
    FROM trees WHERE species IS NOT NULL GROUP BY ALL
),
names AS MATERIALIZED (
    SELECT *, regexp_replace(lower(strip_accents(species)), '[^\pL\pN]+', ' ', 'g').trim() AS plain,
        split_part(plain, ' ', 1) AS genus, split_part(plain, ' ', 2) AS epithet,
        row_number() OVER (PARTITION BY campaign ORDER BY records DESC, species) AS rank
    FROM tallies
    WHERE length(species) BETWEEN 6 AND 80 AND NOT regexp_matches(species, '(?i)\d|\b(sp|spp|cf|aff|indet)\b')
    QUALIFY rank <= 5000
),
pairs AS (
    SELECT rare.*, usual.species AS other, usual.plain AS other_plain, usual.rank AS other_rank
    FROM names AS rare JOIN names AS usual USING (campaign, genus)
    UNION ALL
    SELECT rare.*, usual.species, usual.plain, usual.rank
    FROM names AS rare JOIN names AS usual USING (campaign, epithet)
)
SELECT 'species_near_miss' AS problem, (first_place >> 32)::INTEGER AS source_id,
    (first_place & 4294967295)::INTEGER AS source_row, campaign, species, records,
    arg_min(other, other_rank) AS suggestion
FROM pairs
WHERE CASE WHEN other_rank < rank AND abs(length(plain) - length(other_plain)) <= 2
    THEN damerau_levenshtein(plain, other_plain) BETWEEN 1 AND if(length(plain) >= 14, 2, 1) END
GROUP BY ALL
