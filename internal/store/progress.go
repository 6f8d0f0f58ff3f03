package store

import (
	"context"
	"encoding/json"
	"time"
)

// progressChannel carries a Progress as JSON. Nothing of it is stored.
const progressChannel = "linkcast_progress"

// Progress is how far a server has got with a step. Servers of different releases
// exchange it, so its JSON may only gain fields.
type Progress struct {
	Network    string    `json:"network"`
	Generation string    `json:"generation"`
	Snapshot   string    `json:"snapshot"`
	Step       int       `json:"step"`
	StartedAt  time.Time `json:"started_at"`
	Stage      string    `json:"stage"`
	StageDone  *float64  `json:"stage_done"` // nil where the stage cannot tell
}

// AnnounceProgress tells every follower that can listen, which one on a standby cannot.
func (s *Store) AnnounceProgress(ctx context.Context, p Progress) error {
	payload, err := json.Marshal(p)
	if err != nil {
		return err
	}
	return s.call(ctx, func(ctx context.Context) error {
		_, err := s.pool.Exec(ctx, `SELECT pg_notify($1, $2)`, progressChannel, string(payload))
		return err
	})
}
