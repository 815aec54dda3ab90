WITH unnamed AS (
    SELECT source_id, campaign AS name, min(source_row) AS source_row, count(*) AS records
    FROM {table} ANTI JOIN named_campaigns USING (campaign)
    WHERE campaign IS NOT NULL
    GROUP BY ALL
)
SELECT
    if(suggestion IS NULL, 'campaign_not_named', 'campaign_misspelt') AS problem,
    if(suggestion IS NULL, name, NULL) AS campaign, *
FROM (
    SELECT *, (SELECT min(campaign) FROM named_campaigns WHERE bare(campaign) = bare(name)) AS suggestion FROM unnamed
)
