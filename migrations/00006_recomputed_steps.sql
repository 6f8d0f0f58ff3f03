-- +goose Up

-- Relearning replaced this step's outcome after a later step had been served, so its forecasts were never the current ones.
ALTER TABLE snapshots ADD recomputed boolean NOT NULL DEFAULT false;
