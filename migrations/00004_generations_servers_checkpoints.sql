-- +goose Up

ALTER TABLE networks
    -- Names one computation of the network's steps. New settings, or relearning, make another.
    ADD generation       uuid NOT NULL UNIQUE DEFAULT gen_random_uuid(),
    -- Above 0 while the next step waits for a server that has so much memory.
    ADD needs_bytes      bigint NOT NULL DEFAULT 0,
    -- The forecasts of the watch list, for the metrics of servers that do not have the
    -- network in memory. They are current while watched_revision equals revision.
    ADD watched          json NOT NULL DEFAULT '[]',
    ADD watched_revision uuid;

-- What the network takes in memory as of this step, so that room can be made before it is loaded.
ALTER TABLE snapshots ADD view_bytes bigint NOT NULL DEFAULT 0;

-- For the steps already stored it is estimated from each node's steps, ids and ever-linked pairs.
UPDATE snapshots SET view_bytes = estimate.bytes
FROM (SELECT id, sum(20 * (report->>'nodes')::bigint + 40 * (report->'changes'->>'links_new')::bigint)
                     OVER earlier + 200 * max((report->>'nodes')::bigint) OVER earlier AS bytes
      FROM snapshots WHERE status = 'ready'
      WINDOW earlier AS (PARTITION BY network_id ORDER BY step)) estimate
WHERE snapshots.id = estimate.id;

-- Want of memory no longer fails a step.
UPDATE snapshots SET status = 'pending', failure = NULL, attempts = 0
WHERE status = 'failed' AND failure LIKE 'the step needs about % of memory%';

-- A generation that is being computed beside the one that is served.
CREATE TABLE relearnings (
    generation  uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    network_id  bigint NOT NULL UNIQUE REFERENCES networks ON DELETE CASCADE,
    settings    json NOT NULL,
    attempts    integer NOT NULL DEFAULT 0, -- at its next step
    failure     text,
    needs_bytes bigint NOT NULL DEFAULT 0
);

-- Its outcomes, which replace those in snapshots once they are complete.
CREATE TABLE relearned_steps (
    snapshot_id uuid PRIMARY KEY REFERENCES snapshots ON DELETE CASCADE,
    generation  uuid NOT NULL REFERENCES relearnings ON DELETE CASCADE,
    step        integer NOT NULL,
    report      json NOT NULL,
    embedding   bytea NOT NULL,
    calibration bytea NOT NULL,
    state       bytea NOT NULL,
    view_bytes  bigint NOT NULL,
    UNIQUE (generation, step)
);

-- The ready steps of every generation. It is for the server alone, and may change.
CREATE VIEW outcomes AS
    SELECT n.generation, s.step, s.id AS snapshot_id, s.nodes, s.edges, s.content, s.report, s.embedding, s.state
    FROM snapshots s JOIN networks n ON n.id = s.network_id
    WHERE s.status = 'ready'
UNION ALL
    SELECT r.generation, r.step, s.id, s.nodes, s.edges, s.content, r.report, r.embedding, r.state
    FROM relearned_steps r JOIN snapshots s ON s.id = r.snapshot_id;

-- A view or a writer as of one step, in parts. Any row may be deleted at any time.
CREATE TABLE checkpoints (
    snapshot_id uuid NOT NULL REFERENCES snapshots ON DELETE CASCADE,
    generation  uuid NOT NULL,
    kind        text NOT NULL CHECK (kind IN ('view', 'writer')),
    step        integer NOT NULL,
    part        integer NOT NULL,
    last        boolean NOT NULL,
    content     bytea NOT NULL,
    PRIMARY KEY (snapshot_id, generation, kind, part)
);
CREATE INDEX checkpoints_complete ON checkpoints (generation, kind, step) WHERE last;

-- The servers that compute steps, each with a job queue of its own.
CREATE TABLE servers (
    id       bigint PRIMARY KEY,
    queue    text NOT NULL,
    networks bigint[] NOT NULL, -- those that it has in memory
    seen_at  timestamptz NOT NULL
);

-- The blobs arrive compressed.
ALTER TABLE relearned_steps
    ALTER embedding SET STORAGE EXTERNAL,
    ALTER calibration SET STORAGE EXTERNAL,
    ALTER state SET STORAGE EXTERNAL;
ALTER TABLE checkpoints ALTER content SET STORAGE EXTERNAL;
