package systemtest

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const documentedAddress = "127.0.0.1:8080"

type codeBlock struct{ language, text string }

var fenced = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$")

func codeBlocks(t *testing.T, page string) (blocks []codeBlock) {
	t.Helper()
	for _, match := range fenced.FindAllStringSubmatch(readFile(t, checkout, page), -1) {
		blocks = append(blocks, codeBlock{match[1], match[2]})
	}
	return blocks
}

// reader follows the manual against a server of its own, in a folder that stands in for the checkout.
type reader struct{ folder, address string }

// startReader runs `make run`, as the README says.
func startReader(t *testing.T) reader {
	t.Helper()
	r := reader{folder: t.TempDir()}
	top, err := filepath.Abs(checkout)
	check(t, err)
	names := []string{"Makefile", "docs", "scripts"}
	// Of the source it gets what the image's build does, so a package that .dockerignore lacks fails here.
	for _, match := range regexp.MustCompile(`(?m)^!([^/\n]+)$`).FindAllStringSubmatch(readFile(t, checkout, ".dockerignore"), -1) {
		names = append(names, match[1])
	}
	for _, name := range names {
		check(t, os.Symlink(filepath.Join(top, name), filepath.Join(r.folder, name)))
	}
	cmd := command(t.Context(), "sh", "-c", `exec "$0" run >&2`, tool(t, "make"))
	cmd.Dir = r.folder
	cmd.Env = append(cmd.Env, "MAKEFLAGS=", "RACE=", "LINKCAST_LISTEN=127.0.0.1:0", "LINKCAST_DATA_DIR="+t.TempDir())
	check(t, build()) // so that make finds the build cache warm
	server := startProcess(t, cmd)
	r.address = server.awaitLine(0, `listening.*http://([0-9.:]+)`)[1]
	server.awaitLine(0, `demo is ready`)
	return r
}

// follow runs a block and returns what it printed. An error status from the server fails it.
func (r reader) follow(t *testing.T, block codeBlock) string {
	t.Helper()
	text := strings.ReplaceAll(block.text, documentedAddress, r.address)
	if block.language == "python" {
		return run(t, r.folder, tool(t, "python3"), "-c", text)
	}
	prelude := "export LINKCAST_SERVER=http://" + r.address + "\ncurl() { command curl --fail-with-body -sS \"$@\"; }\n"
	return run(t, r.folder, "sh", "-ec", prelude+text)
}

func TestTheManualsCommandsWork(t *testing.T) {
	t.Parallel()
	r := startReader(t)

	t.Run("README", func(t *testing.T) {
		var answer string
		compared := false
		for _, block := range codeBlocks(t, "README.md") {
			switch {
			case strings.HasPrefix(block.text, "make "): // startReader runs one, and the other runs this test
			case block.language == "json":
				requireSameAnswer(t, answer, block.text)
				compared = true
			default:
				answer = r.follow(t, block)
			}
		}
		if !compared {
			t.Error("the README shows no answer")
		}
	})

	t.Run("walk-through", func(t *testing.T) {
		var printed strings.Builder
		for _, block := range codeBlocks(t, "docs/walkthrough.md") {
			printed.WriteString(r.follow(t, block))
		}
		for _, promised := range []string{"26 steps", "skill", `"reasons"`, "source,target", "is surprising", "ops-01 and ops-02: "} {
			if !strings.Contains(printed.String(), promised) {
				t.Errorf("nothing printed %q:\n%s", promised, &printed)
			}
		}
	})
}

// requireSameAnswer allows for another processor, whose rounding leads to another embedding and other samples.
func requireSameAnswer(t *testing.T, got, shown string) {
	t.Helper()
	var answers [2]struct {
		Step        int
		History     string
		Probability float64
	}
	check(t, json.Unmarshal([]byte(got), &answers[0]))
	check(t, json.Unmarshal([]byte(shown), &answers[1]))
	if a, b := answers[0], answers[1]; a.Step != b.Step || a.History != b.History || math.Abs(a.Probability-b.Probability) > 0.05 {
		t.Errorf("the README shows %+v, the server answers %+v", b, a)
	}
}
