package migrations

import (
	"context"
	"database/sql"
	"time"

	"github.com/pressly/goose/v3"

	"github.com/linkcast/linkcast/internal/period"
)

func init() { goose.AddNamedMigrationContext("00003_periods_from_labels.go", periodsFromLabels, nil) }

// periodsFromLabels dates the steps that were stored before steps had periods, where their labels tell.
func periodsFromLabels(ctx context.Context, tx *sql.Tx) error {
	labels, err := labelsByNetwork(ctx, tx)
	if err != nil {
		return err
	}
	for network, labels := range labels {
		var (
			steps        []int
			starts, ends []time.Time
			zones        []string
		)
		for i, p := range period.FromLabels(labels) {
			if !p.IsZero() {
				steps, starts, ends, zones = append(steps, i+1), append(starts, p.Start), append(ends, p.End), append(zones, p.Zone)
			}
		}
		_, err := tx.ExecContext(ctx, `
			UPDATE snapshots s SET starts_at = p.starts_at, ends_at = p.ends_at, time_zone = p.time_zone
			FROM unnest($2::integer[], $3::timestamptz[], $4::timestamptz[], $5::text[]) AS p (step, starts_at, ends_at, time_zone)
			WHERE s.network_id = $1 AND s.step = p.step`, network, steps, starts, ends, zones)
		if err != nil {
			return err
		}
	}
	return nil
}

func labelsByNetwork(ctx context.Context, tx *sql.Tx) (map[int64][]string, error) {
	rows, err := tx.QueryContext(ctx, `SELECT network_id, label FROM snapshots ORDER BY network_id, step`)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	labels := map[int64][]string{}
	for rows.Next() {
		var (
			network int64
			label   string
		)
		if err := rows.Scan(&network, &label); err != nil {
			return nil, err
		}
		labels[network] = append(labels[network], label)
	}
	return labels, rows.Err()
}
