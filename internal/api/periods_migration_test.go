package api_test

import (
	"database/sql"
	"testing"

	_ "github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"

	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/migrations"
)

func TestStepsOfTheFirstReleaseGetTheirTimesFromTheirLabels(t *testing.T) {
	t.Parallel()
	database := servertest.NewBareDatabase(t)
	db := must(sql.Open("pgx", database.URL))(t)
	defer db.Close()
	schema := must(goose.NewProvider(goose.DialectPostgres, db, migrations.Files))(t)
	must(schema.UpTo(t.Context(), 1))(t)
	database.Exec(`
		INSERT INTO networks (name, settings) VALUES ('weeks', '{}'), ('days', '{}'), ('numbers', '{}');
		INSERT INTO snapshots (network_id, step, label, digest, nodes, edges, intake, content)
		SELECT *, '', 0, 0, '{}', '' FROM (VALUES
			(1, 1, '2026-W09'), (1, 2, '2026-W10'), (2, 1, '2026-03-01'), (2, 2, '2026-03-04'), (3, 1, '1'), (3, 2, 'two')) AS steps`)
	must(schema.Up(t.Context()))(t)
	var got string
	err := db.QueryRowContext(t.Context(), `
		SELECT string_agg(coalesce(to_char(starts_at AT TIME ZONE 'UTC', 'MM-DD/') || to_char(ends_at AT TIME ZONE 'UTC', 'MM-DD'), '-'), ' ' ORDER BY network_id, step)
		FROM snapshots`).Scan(&got)
	expect(t, "periods", must(got, err)(t), "02-23/03-02 03-02/03-09 03-01/03-04 03-04/03-07 - -")
}
