package client_test

import (
	"context"
	"os"
	"testing"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/server"
)

// TestMain gives the examples a real server, on a private Postgres, at $LINKCAST_SERVER.
func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "linkcast-test-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	config, err := server.Parse([]string{"--listen", "127.0.0.1:0", "--data-dir", dir, "--database-url="})
	if err != nil {
		panic(err)
	}
	running, err := server.Start(context.Background(), config, zap.NewNop())
	if err != nil {
		panic(err)
	}
	defer running.Stop()
	os.Setenv("LINKCAST_SERVER", running.URL)
	m.Run() // the test binary exits with its result
}
