package client_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/linkcast/linkcast"

// goCommand runs the go command in a folder, with no network, and returns its output.
func goCommand(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var complaints strings.Builder
	command := exec.CommandContext(t.Context(), "go", args...)
	command.Dir, command.Env, command.Stderr = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off"), &complaints
	out, err := command.Output()
	if err != nil {
		t.Fatalf("go %v: %v\n%s", args, err, &complaints)
	}
	return string(out)
}

func TestTheClientNeedsOnlyTheStandardLibrary(t *testing.T) {
	t.Parallel()
	if got := strings.Fields(goCommand(t, ".", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}")); !slices.Equal(got, []string{module + "/client"}) {
		t.Errorf("it depends on %v", got)
	}
}

func TestAnotherModuleGetsOneForecastFromBothPublicPackages(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	// This module's own requirements stand in for "go mod tidy", which would need the network.
	for _, path := range []string{"../go.mod", "../go.sum", "testdata/outside/main.go"} {
		content, err := os.ReadFile(path)
		if err := errors.Join(err, os.WriteFile(filepath.Join(dir, filepath.Base(path)), content, 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	goCommand(t, dir, "mod", "edit", "-module", "example.org/outside", "-require", module+"@v0.0.0", "-replace", module+"="+root)
	var fromLibrary, fromServer float64
	if _, err := fmt.Sscan(goCommand(t, dir, "run", "."), &fromLibrary, &fromServer); err != nil || fromLibrary != fromServer || fromServer < 0.5 {
		t.Errorf("the library says %v and the server %v (%v)", fromLibrary, fromServer, err)
	}
}
