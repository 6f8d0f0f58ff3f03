-- +goose Up

-- These two views are part of the interface, and docs/monitoring.md describes them. A later
-- migration may add columns at their ends, with CREATE OR REPLACE so that grants survive.

CREATE VIEW linkcast_steps AS
SELECT n.name AS network, s.step, s.label,
       coalesce(s.starts_at, s.received_at) AS time, s.starts_at, s.ends_at, s.received_at,
       r.nodes, r.edges AS links,
       (r.changes->>'nodes_arrived')::integer AS nodes_arrived,
       (r.changes->>'nodes_left')::integer AS nodes_left,
       (r.changes->>'links_new')::integer AS links_new,
       (r.changes->>'links_returning')::integer AS links_returning,
       (r.changes->>'links_ended')::integer AS links_ended,
       (r.parameters->>'omega1')::float8 AS omega1,
       (r.parameters->>'omega2')::float8 AS omega2,
       (r.parameters->>'lambda')::float8 AS lambda,
       (r.embedding->>'temperature')::float8 AS temperature,
       (r.score->>'baseline_log_loss')::float8 AS baseline_log_loss,
       (r.score->>'observed_links')::bigint AS observed_links,
       (r.score->>'observed_new_links')::bigint AS observed_new_links,
       (r.surprise->>'score')::float8 AS surprise,
       coalesce((r.surprise->>'surprising')::boolean, false) AS surprising,
       r.estimated
FROM networks n
JOIN snapshots s ON s.network_id = n.id AND s.status = 'ready',
json_to_record(s.report) AS r (nodes integer, edges integer, changes jsonb, parameters jsonb, embedding jsonb,
                               score jsonb, surprise jsonb, estimated boolean);

CREATE VIEW linkcast_scores AS
SELECT n.name AS network, s.step, coalesce(s.starts_at, s.received_at) AS time, scores.key AS model,
       score.skill, score.log_loss, score.expected_links, score.expected_new_links
FROM networks n
JOIN snapshots s ON s.network_id = n.id AND s.status = 'ready',
json_each(s.report->'scores') AS scores,
json_to_record(scores.value) AS score (skill float8, log_loss float8, expected_links float8, expected_new_links float8);
