package store

import "github.com/jackc/pgx/v5/pgxpool"

// Pool lets tests act on the store's own connections.
func (s *Store) Pool() *pgxpool.Pool { return s.pool }
