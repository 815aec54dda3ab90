-- `store` is landmrv's own bookkeeping. `history` holds every record ever loaded, one table for each input table;
-- those tables, and the views of the current load named after them, derive from the tables' declarations.
-- The views at the end of this file are what analysts may rely on.

CREATE SCHEMA store;
CREATE SCHEMA history;

CREATE TABLE store.migrations (
    number INTEGER NOT NULL,
    applied_at TIMESTAMP NOT NULL
);

-- A snapshot is the content of every input file at one moment. Each file is kept as archive/<sha256>.
CREATE TABLE store.snapshot_files (
    snapshot_id VARCHAR NOT NULL,
    file VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL
);

-- One table as read from one file or sheet, with corrections applied.
CREATE TABLE store.sources (
    source_id INTEGER NOT NULL,
    key VARCHAR NOT NULL,
    table_name VARCHAR NOT NULL,
    file VARCHAR NOT NULL,
    sheet VARCHAR,
    sha256 VARCHAR NOT NULL,
    records BIGINT NOT NULL,
    headers VARCHAR NOT NULL,           -- JSON: the user's header for each declared column
    campaign_digests VARCHAR NOT NULL,  -- JSON: a digest of each campaign's records, whatever their order
    loaded_at TIMESTAMP NOT NULL
);

CREATE TABLE store.corrections (
    source_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    "table" VARCHAR NOT NULL,
    record VARCHAR NOT NULL,
    "column" VARCHAR NOT NULL,
    old_value VARCHAR,
    new_value VARCHAR,
    reason VARCHAR NOT NULL,
    author VARCHAR NOT NULL,
    file VARCHAR NOT NULL,
    sheet VARCHAR,
    "row" INTEGER NOT NULL,
    campaign VARCHAR,
    date DATE
);

-- The newest load is the current one.
CREATE TABLE store.loads (
    load_id INTEGER NOT NULL,
    snapshot_id VARCHAR NOT NULL,
    source_ids INTEGER[] NOT NULL,
    loaded_at TIMESTAMP NOT NULL
);

-- What a step gave, under a digest of all that it depends on. Finding its key here is what skips the step.
CREATE TABLE store.outcomes (
    key VARCHAR NOT NULL,
    content VARCHAR NOT NULL,           -- JSON
    findings INTEGER NOT NULL
);

CREATE TABLE store.findings (
    key VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    code VARCHAR NOT NULL,
    severity VARCHAR NOT NULL,
    message_en VARCHAR NOT NULL,
    message_es VARCHAR NOT NULL,
    fix_en VARCHAR NOT NULL,
    fix_es VARCHAR NOT NULL,
    "table" VARCHAR,
    source_id INTEGER,
    file VARCHAR,
    sheet VARCHAR,
    "row" INTEGER,
    "column" VARCHAR,
    header VARCHAR,
    campaign VARCHAR,
    count BIGINT NOT NULL,
    accepted VARCHAR
);

CREATE TABLE store.plot_values (
    key VARCHAR NOT NULL,
    campaign VARCHAR NOT NULL,
    stratum VARCHAR NOT NULL,
    plot VARCHAR NOT NULL,
    pool VARCHAR NOT NULL,
    carbon_tc_ha DOUBLE,
    biomass_t_ha DOUBLE,
    basal_area_m2_ha DOUBLE,
    records BIGINT
);

-- The outcome that a view shows: the last findings, and each campaign's last plot values.
CREATE TABLE store.latest (
    subject VARCHAR NOT NULL,
    name VARCHAR NOT NULL,
    key VARCHAR NOT NULL
);

-- A mirror of reports/. A version whose folder is gone stays here, so that its number is never used again.
CREATE TABLE store.versions (
    period_id VARCHAR NOT NULL,
    version INTEGER NOT NULL,
    manifest JSON NOT NULL,
    results JSON NOT NULL,
    present BOOLEAN NOT NULL
);

-- Not always the highest: undoing a change makes an earlier version current again.
CREATE TABLE store.current_versions (
    period_id VARCHAR NOT NULL,
    version INTEGER NOT NULL
);

-- A mirror of the review logs in reviews/.
CREATE TABLE reviews (
    period_id VARCHAR NOT NULL,
    name VARCHAR NOT NULL,
    content BLOB NOT NULL
);

CREATE VIEW store.current_sources AS
SELECT unnest(source_ids) AS source_id FROM store.loads WHERE load_id = (SELECT max(load_id) FROM store.loads);

CREATE VIEW sources AS
SELECT
    source_id, table_name, file, sheet, sha256, records, loaded_at,
    source_id IN (SELECT source_id FROM store.current_sources) AS is_current
FROM store.sources;

CREATE VIEW loads AS
SELECT load_id, loaded_at, source_ids, file, sha256 FROM store.loads JOIN store.snapshot_files USING (snapshot_id);

CREATE VIEW applied_corrections AS
SELECT
    "table" AS table_name, record, "column" AS column_name, old_value, new_value, reason, author,
    file, sheet, "row" AS source_row
FROM store.corrections
WHERE source_id IN (SELECT source_id FROM store.current_sources);

CREATE VIEW findings AS
SELECT
    severity, code, "table" AS table_name, file, sheet, "row" AS source_row, "column" AS column_name, header,
    campaign, count, message_en, fix_en, message_es, fix_es, accepted
FROM store.findings
WHERE key IN (SELECT key FROM store.latest WHERE subject = 'findings');

CREATE VIEW plot_values AS
SELECT * EXCLUDE (key) FROM store.plot_values
WHERE key IN (SELECT key FROM store.latest WHERE subject = 'plot_values');

CREATE VIEW versions AS
SELECT
    results ->> 'project' AS project,
    period_id AS period,
    v.version,
    results ->> 'status' AS status,
    v.version = coalesce(
        (SELECT c.version FROM store.current_versions AS c WHERE c.period_id = v.period_id),
        max(v.version) OVER (PARTITION BY period_id)
    ) AS is_current,
    CAST(results ->> 'start' AS DATE) AS start_date,
    CAST(results ->> 'end' AS DATE) AS end_date,
    CAST(results ->> 'net_tco2e' AS DOUBLE) AS net_tco2e,
    CAST(results ->> 'deficit_tco2e' AS DOUBLE) AS deficit_tco2e,
    manifest ->> 'fingerprint' AS fingerprint,
    results
FROM store.versions AS v
WHERE present;

CREATE VIEW vintages AS
SELECT
    project, period, version, status, is_current,
    unnest(
        from_json(
            results -> 'vintages',
            '[{"year": "INTEGER", "net_tco2e": "DOUBLE", "credits": "BIGINT", "reserve": "BIGINT", "tradable": "BIGINT"}]'
        ),
        recursive := true
    )
FROM versions;

CREATE VIEW stocks AS
SELECT
    project, period, version, status, is_current,
    unnest(
        from_json(
            results -> 'stocks',
            '[{"campaign": "VARCHAR", "stratum": "VARCHAR", "pool": "VARCHAR", "plots": "BIGINT",
               "mean_tc_ha": "DOUBLE", "half_width_tc_ha": "DOUBLE"}]'
        ),
        recursive := true
    )
FROM versions;
