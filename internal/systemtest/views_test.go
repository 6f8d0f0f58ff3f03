package systemtest

import (
	"encoding/json"
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/store/cluster"
)

// promisedColumns may only ever grow at their ends.
var promisedColumns = map[string]string{
	"linkcast_steps": "network step label time starts_at ends_at received_at nodes links nodes_arrived nodes_left links_new links_returning links_ended " +
		"omega1 omega2 lambda temperature baseline_log_loss observed_links observed_new_links surprise surprising estimated",
	"linkcast_scores": "network step time model skill log_loss expected_links expected_new_links",
}

func TestGrafanasRoleSeesTheWholeHistoryAndNothingElse(t *testing.T) {
	t.Parallel()
	db := servertest.NewDatabase(t)
	s := startServer(t, "--database-url", db.URL)
	run(t, checkout, program(t, "linkcast"), "import", "docs/mail.csv", "--window", "7d", "--hold-back", "--keep-nodes", "--model", "adaptive", "--network", "mail", "--server", s.url())
	// A warning quotes this id, and Postgres cannot read a JSON document with a NUL in it.
	s.Load("odd", `{"edges": [["a", "b"]], "embedding": {"radius": 9, "temperature": 0.5, "nodes": [{"id": "\u0000", "r": 1, "theta": 0}]}}`)
	reader := connectAsGrafana(t, db)

	for view, want := range promisedColumns {
		columns := queryRows[string](t, reader, `SELECT attname::text FROM pg_attribute WHERE attrelid = $1::regclass ORDER BY attnum`, view)
		if got := strings.Join(columns, " "); got != want {
			t.Errorf("%s has the columns %s", view, got)
		}
		checkManualNames(t, "monitoring.md", `(\w+)`, want)
		queryRows[string](t, reader, `SELECT v::text FROM `+view+` v`)
	}
	readable := queryRows[string](t, reader, `SELECT relname::text FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'v')
		AND has_table_privilege(oid, 'SELECT, INSERT, UPDATE, DELETE') ORDER BY 1`)
	if fmt.Sprint(readable) != "[linkcast_scores linkcast_steps]" {
		t.Errorf("the role can use %v", readable)
	}

	reports := servertest.Decode[struct{ Snapshots []client.Report }](s.Get(networkPath("mail") + "/snapshots").Want(http.StatusOK)).Snapshots
	for _, r := range reports[1:] {
		got := queryRows[[]float64](t, reader, `SELECT ARRAY[nodes, links, links_new, links_ended, omega1, lambda, observed_links, skill, expected_new_links]::float8[]
			FROM linkcast_steps JOIN linkcast_scores USING (network, step, time) WHERE network = 'mail' AND step = $1 AND model = 'adaptive'`, r.Step)
		score := r.Scores["adaptive"]
		want := [][]float64{{float64(r.Nodes), float64(r.Edges), float64(r.Changes.LinksNew), float64(r.Changes.LinksEnded),
			r.Parameters.Omega1, r.Parameters.Lambda, float64(score.ObservedLinks), score.Skill, score.ExpectedNewLinks}}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("step %d: the views have %v, and the report %v", r.Step, got, want)
		}
	}
	dates := queryRows[time.Time](t, reader, `SELECT time FROM linkcast_steps WHERE network = 'mail' ORDER BY step`)
	if span := dates[len(dates)-1].Sub(dates[0]); len(dates) != len(reports) || span != time.Duration(len(reports)-1)*7*24*time.Hour {
		t.Errorf("%d weekly steps have %d dates over %s", len(reports), len(dates), span)
	}
	checkHistoryDashboard(t, reader, len(reports))
}

func connectAsGrafana(t *testing.T, db *servertest.Database) *pgx.Conn {
	t.Helper()
	binaries, err := cluster.Binaries(t.Context())
	check(t, err)
	for range 2 { // Compose runs it at every start
		run(t, checkout, tool(t, filepath.Join(binaries, "psql")), "--no-psqlrc", "--set", "ON_ERROR_STOP=1", "--set", "password=it's secret", "--file", "deploy/grafana/reader.sql", db.URL)
	}
	conn, err := pgx.Connect(t.Context(), strings.Replace(db.URL, "user=linkcast", "user=linkcast_grafana", 1))
	check(t, err)
	t.Cleanup(func() { _ = conn.PgConn().Conn().Close() })
	return conn
}

func queryRows[T any](t *testing.T, conn *pgx.Conn, sql string, args ...any) []T {
	t.Helper()
	rows, _ := conn.Query(t.Context(), sql, args...)
	values, err := pgx.CollectRows(rows, pgx.RowTo[T])
	if err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
	return values
}

// checkHistoryDashboard follows the link to the whole history, and wants every step, and a value in every column, from each query.
func checkHistoryDashboard(t *testing.T, reader *pgx.Conn, steps int) {
	t.Helper()
	var dashboard struct {
		Templating struct {
			List []struct{ Name, Type, Query string }
		}
		Panels []struct {
			Title   string
			Targets []struct{ RawSQL string }
		}
	}
	text := strings.ReplaceAll(readFile(t, checkout, "deploy", "grafana", "dashboards", "history.json"), "${network:sqlstring}", "'mail'")
	check(t, json.Unmarshal([]byte(text), &dashboard))
	variables := map[string]string{}
	for _, variable := range dashboard.Templating.List {
		if variable.Type == "query" {
			variables[variable.Name] = queryRows[string](t, reader, variable.Query)[0]
		}
	}
	timeFilter := fmt.Sprintf("time BETWEEN to_timestamp(%s / 1000) AND to_timestamp(%s / 1000)", variables["first"], variables["last"])
	for _, panel := range dashboard.Panels {
		for _, target := range panel.Targets {
			rows := "(" + strings.ReplaceAll(target.RawSQL, "$__timeFilter(time)", timeFilter) + ") AS q, json_each_text(row_to_json(q))"
			plotted := queryRows[int](t, reader, "SELECT count(DISTINCT value) FROM "+rows+" WHERE key IN ('time', 'step')")[0]
			empty := queryRows[string](t, reader, "SELECT key FROM "+rows+" GROUP BY key HAVING count(value) = 0")
			if plotted < steps-1 || len(empty) > 0 { // the first step has no score
				t.Errorf("%s plots %d of %d steps, and nothing of %v", panel.Title, plotted, steps, empty)
			}
		}
	}
}
