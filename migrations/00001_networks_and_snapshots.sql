-- +goose Up

-- Documents are json, not jsonb, which cannot hold a node id with a NUL in it.
CREATE TABLE networks (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name       text NOT NULL UNIQUE,
    settings   json NOT NULL,
    watch      json NOT NULL DEFAULT '[]',
    -- Replaced by every change to the network or its snapshots. It is random, so
    -- that a database restored from a backup cannot repeat one that a server has seen.
    revision   uuid NOT NULL DEFAULT gen_random_uuid(),
    created_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE snapshots (
    -- Steps leave from the newest end only, so an id stands for the whole history up to it.
    id              uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    network_id      bigint NOT NULL REFERENCES networks ON DELETE CASCADE,
    step            integer NOT NULL CHECK (step >= 1),
    idempotency_key text,
    received_at     timestamptz NOT NULL DEFAULT now(),
    label           text NOT NULL,
    digest          text NOT NULL,
    nodes           integer NOT NULL,
    edges           integer NOT NULL,
    intake          json NOT NULL,
    content         bytea NOT NULL,

    status          text NOT NULL DEFAULT 'pending' CHECK (status IN ('pending', 'ready', 'failed')),
    attempts        integer NOT NULL DEFAULT 0,
    failure         text,
    report          json,
    embedding       bytea,
    calibration     bytea,
    state           bytea,

    UNIQUE (network_id, step),
    CHECK ((status = 'ready') = (report IS NOT NULL)),
    CHECK ((status = 'failed') = (failure IS NOT NULL))
);

CREATE UNIQUE INDEX snapshots_idempotency_key ON snapshots (network_id, idempotency_key)
    WHERE idempotency_key IS NOT NULL;
CREATE INDEX snapshots_unfinished ON snapshots (network_id, step) WHERE status <> 'ready';

-- The blobs arrive compressed.
ALTER TABLE snapshots
    ALTER content SET STORAGE EXTERNAL,
    ALTER embedding SET STORAGE EXTERNAL,
    ALTER calibration SET STORAGE EXTERNAL,
    ALTER state SET STORAGE EXTERNAL;

-- +goose StatementBegin
CREATE FUNCTION announce_network_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NOTIFY linkcast_networks;
    RETURN NULL;
END
$$;
-- +goose StatementEnd

CREATE TRIGGER announce_change AFTER INSERT OR UPDATE OR DELETE ON networks
    FOR EACH ROW EXECUTE FUNCTION announce_network_change();
