package systemtest

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

const checkout = "../.."

var binaries string // the folder that build fills

func TestMain(m *testing.M) {
	var err error
	binaries, err = os.MkdirTemp("", "linkcast-bin-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(binaries)
	servertest.Main(m)
}

var build = sync.OnceValue(func() error {
	cmd := command(context.Background(), "scripts/build", "test", binaries)
	cmd.Dir = checkout
	if _, err := output(cmd); err != nil {
		return err
	}
	return os.Chmod(binaries, 0o755) // for tests that run as another user
})

// program returns the path of linkcast or linkcast-server, built from this checkout.
// LINKCAST_BENCH_PROGRAMS names a folder of others to measure, such as a release's.
func program(tb testing.TB, name string) string {
	tb.Helper()
	if folder := os.Getenv("LINKCAST_BENCH_PROGRAMS"); folder != "" {
		return filepath.Join(folder, name)
	}
	check(tb, build())
	return filepath.Join(binaries, name)
}

// tool returns the path of another project's program. Without it the test is skipped, except in CI.
func tool(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil && os.Getenv("CI") == "" {
		tb.Skipf("install %s to run this", name)
	}
	check(tb, err)
	return path
}

// command leaves out the variables that could point a program at a developer's own server or database.
func command(ctx context.Context, path string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return name == "DATABASE_URL" || strings.HasPrefix(name, "GIT_") || strings.HasPrefix(name, "LINKCAST_") && name != servertest.BinariesVariable
	})
	return cmd
}

// output runs a command to its end. An error holds all that it printed.
func output(cmd *exec.Cmd) (string, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s%s", cmd, err, stdout, &stderr)
	}
	return string(stdout), nil
}

// run runs a program in a folder, and returns its standard output.
func run(tb testing.TB, folder, path string, args ...string) string {
	tb.Helper()
	cmd := command(tb.Context(), path, args...)
	cmd.Dir = folder
	stdout, err := output(cmd)
	check(tb, err)
	return stdout
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func readFile(tb testing.TB, path ...string) string {
	tb.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	check(tb, err)
	return string(content)
}

func writeFile(tb testing.TB, name, content string) (path string) {
	tb.Helper()
	path = filepath.Join(tb.TempDir(), name)
	check(tb, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func seed(tb testing.TB) uint64 {
	tb.Helper()
	n, err := strconv.ParseUint(cmp.Or(os.Getenv("LINKCAST_TEST_SEED"), "1"), 10, 64)
	check(tb, err)
	return n
}
