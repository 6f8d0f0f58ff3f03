-- +goose Up

-- The time that a step covers, from starts_at up to ends_at. All three are null for an undated step.
-- time_zone is a name such as Europe/Berlin, an offset, or 'unknown' for wall-clock times written as UTC.
ALTER TABLE snapshots
    ADD starts_at timestamptz,
    ADD ends_at   timestamptz,
    ADD time_zone text,
    ADD CHECK (num_nulls(starts_at, ends_at, time_zone) IN (0, 3) AND starts_at < ends_at);
