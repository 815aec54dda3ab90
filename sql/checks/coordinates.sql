WITH placed AS (
    SELECT source_id, source_row, campaign, stratum, latitude, longitude,
        quantile_disc(latitude, 0.5) OVER around AS usual_latitude,
        quantile_disc(longitude, 0.5) OVER around AS usual_longitude,
        count(*) OVER around AS plots,
        distance_km(latitude, longitude, usual_latitude, usual_longitude) AS km
    FROM listed_plots
    WHERE abs(latitude) <= 180 AND abs(longitude) <= 180
    WINDOW around AS (PARTITION BY campaign, stratum)
),
judged AS (SELECT *, greatest(20, 10 * median(km) OVER (PARTITION BY campaign, stratum)) AS limit_km FROM placed)
SELECT * REPLACE (round(km) AS km), CASE
    -- South of 60° S there is only ice: a longitude of the Americas typed as the latitude.
    WHEN latitude < -60 THEN 'coordinates_swapped'
    WHEN plots < 3 OR km <= limit_km THEN NULL
    WHEN distance_km(longitude, latitude, usual_latitude, usual_longitude) <= limit_km THEN 'coordinates_swapped'
    ELSE 'coordinates_far'
END AS problem
FROM judged
WHERE problem IS NOT NULL
