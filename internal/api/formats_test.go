package api_test

import (
	"archive/zip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
)

func zipOf(t *testing.T, name, content string) string {
	t.Helper()
	var packed strings.Builder
	archive := zip.NewWriter(&packed)
	member, err := archive.Create(name)
	if err == nil {
		_, err = io.WriteString(member, content)
	}
	if err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestEveryFormatIsTakenAsASnapshotAndAsASeries(t *testing.T) {
	t.Parallel()
	s := start(t)
	for name, format := range map[string]string{
		"log.csv": "", "duckdb.parquet": "Parquet", "report-1904.xlsx": "xlsx", "pandas.jsonl": "JSON Lines", "pandas-values.json": "JSON", "networkx.gexf": "GEXF", "networkx.graphml": "GraphML",
	} {
		content, err := os.ReadFile(filepath.Join("..", "graphio", "testdata", "formats", name))
		if err != nil {
			t.Fatal(err)
		}
		inForm, formType := form("edges", string(content))
		for _, sent := range [][2]string{{string(content), curlType}, {string(content), "application/octet-stream"}, {zipOf(t, name, string(content)), curlType}, {inForm, formType}} {
			// A step that is there already is 200 only if its content is the same.
			if answer := s.Do("POST", "/v1/networks/one/snapshots?step=1", sent[0], "Content-Type", sent[1]); answer.Status != 200 && answer.Status != 201 {
				t.Errorf("%s as %s: %s", name, sent[1], answer.Body)
			}
			dry := servertest.Decode[client.Import](s.Do("POST", "/v1/networks/all/import?window=week&dry_run=true", sent[0], "Content-Type", sent[1]).Want(200))
			if len(dry.Steps) != 3 || dry.Reading.Files[0].Format != format {
				t.Errorf("%s as %s was read as %+v", name, sent[1], dry)
			}
		}
	}
	s.Post("one", `{"source": "a", "target": "b"}`, "Content-Type", "application/x-ndjson").Want(201)
	s.Post("one", `[{"source": "a", "target": "b"}]`).Want(201)
}

func TestWhatAnArchiveUnpacksToCountsAgainstTheLimits(t *testing.T) {
	t.Parallel()
	bomb := zipOf(t, "edges.txt", strings.Repeat("# a comment of some length\n", 600_000))
	small := start(t, func(c *server.Config) { c.MaxBody = 1 << 20 })
	small.Post("net", bomb, "Content-Type", curlType).WantProblem(413, "body_too_large")
	tight := start(t, func(c *server.Config) { c.MemoryBudget = 100 << 20 })
	tight.Do("POST", "/v1/networks/net/import", bomb, "Content-Type", curlType).WantProblem(413, "memory_budget_exceeded")
}
