-- Each stem against itself in the campaign before. Keys are joined by their hash, to keep the join small.
WITH visits AS (
    SELECT now.campaign, plot, before.campaign AS earlier, greatest(
        coalesce(now.date - before.date, steps.closing - earlier_steps.closing) / 365.25, 1
    ) AS years
    FROM listed_plots AS now
    JOIN named_campaigns AS steps USING (campaign)
    JOIN named_campaigns AS earlier_steps ON earlier_steps.position = steps.position - 1
    JOIN (SELECT campaign, plot AS same_plot, date FROM listed_plots) AS before
        ON before.campaign = earlier_steps.campaign AND same_plot = now.plot
),
before AS (
    SELECT hash(position + 1, plot, tree, stem) AS identity, dbh_cm AS earlier_cm, status = 'dead' AS was_dead
    FROM trees JOIN named_campaigns USING (campaign)
    WHERE campaign IN (SELECT earlier FROM visits)
)
SELECT trees.source_id, trees.source_row, campaign, dbh_cm, earlier_cm, earlier, round(years, 1) AS years, CASE
    WHEN was_dead THEN 'tree_revived'
    WHEN dbh_cm < earlier_cm - greatest(0.5, 0.05 * earlier_cm) THEN 'tree_shrank'
    WHEN dbh_cm > earlier_cm + 6 * years THEN 'tree_leapt'
END AS problem
FROM trees JOIN visits USING (campaign, plot) JOIN named_campaigns USING (campaign)
JOIN before ON identity = hash(position, plot, tree, stem)
WHERE status = 'alive' AND problem IS NOT NULL
