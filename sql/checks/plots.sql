WITH named AS (FROM listed_plots LEFT JOIN named_campaigns USING (campaign))
SELECT 'plot_name_variant' AS problem, source_id, source_row, campaign, plot, first(plot) OVER alike AS suggestion
FROM named
WINDOW alike AS (
    -- Separators between digits matter: 1-11 is not 11-1.
    PARTITION BY bare(regexp_replace(plot, '(\d)[^\pL\pN]+(\d)', '\1x\2', 'g'))
    ORDER BY position NULLS LAST, campaign, plot
)
QUALIFY plot <> suggestion
UNION ALL BY NAME
SELECT if(stratum <> earlier_stratum, 'plot_changed_stratum', 'plot_changed_area') AS problem, *
FROM (
    SELECT source_id, source_row, campaign, plot, stratum, area_m2, lag(campaign) OVER visits AS earlier,
        lag(stratum) OVER visits AS earlier_stratum, lag(area_m2) OVER visits AS earlier_m2
    FROM named WHERE position IS NOT NULL
    WINDOW visits AS (PARTITION BY plot ORDER BY position)
)
WHERE stratum <> earlier_stratum OR abs(area_m2 - earlier_m2) > 0.01 * earlier_m2
UNION ALL BY NAME
SELECT 'plot_date_far' AS problem, source_id, source_row, campaign, date,
    quantile_disc(date, 0.5) OVER (PARTITION BY campaign) AS typical_date
FROM listed_plots WHERE date IS NOT NULL
QUALIFY abs(date - typical_date) > 730
UNION ALL BY NAME
-- Growth outside the periods would be credited to them.
SELECT if(date > closing, 'campaign_late', 'campaign_early') AS problem, source_id, source_row, campaign, date, closing
FROM (
    SELECT *, quantile_disc(date, 0.5) OVER (PARTITION BY campaign) AS typical_date
    FROM named SEMI JOIN (FROM strata WHERE activity = 'restoration') USING (stratum)
    WHERE date IS NOT NULL AND position IS NOT NULL
)
WHERE date = typical_date AND if(is_baseline, closing - date > 366, date - closing > 183)
QUALIFY row_number() OVER (PARTITION BY campaign ORDER BY plot) = 1
