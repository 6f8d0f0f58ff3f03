package systemtest

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var rewrite = flag.Bool("rewrite", false, "write what the manual's commands print into its pages")

const documentedAddress = "127.0.0.1:8080"

var (
	fenced = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$")
	// prompted matches a command in a console block, and the lines that it is shown to print.
	prompted = regexp.MustCompile(`(?m)^\$ (.*)\n((?:[^$\n].*\n|\n)*)`)
	// progress matches the lines that a terminal shows only for a moment, and that depend on the machine's speed.
	progress = regexp.MustCompile(`(?m)^step \d+( of \d+|: [a-zA-Z ']{1,50}(, \d+%)?)\n`)
)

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

// execute runs code, and returns all that it printed. An error status from the server fails it.
func (r reader) execute(t *testing.T, language, code string) string {
	t.Helper()
	code = strings.ReplaceAll(code, documentedAddress, r.address)
	var printed string
	if language == "python" {
		printed = run(t, r.folder, pythonWithPandas(t), "-c", code)
	} else {
		prelude := "exec 2>&1\nexport LINKCAST_SERVER=http://" + r.address + "\ncurl() { command curl --fail-with-body -sS \"$@\"; }\n"
		printed = run(t, r.folder, "sh", "-ec", prelude+code)
	}
	return progress.ReplaceAllString(strings.ReplaceAll(printed, r.address, documentedAddress), "")
}

// pythonWithPandas also tries the system's own Python, which is the one that gets Debian's packages.
func pythonWithPandas(t *testing.T) string {
	t.Helper()
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if command(t.Context(), python, "-c", "import pandas").Run() == nil {
			return python
		}
	}
	return tool(t, "pandas") // which skips the test, or fails it in CI
}

// follow runs a page's code blocks, and checks or rewrites the outputs that it shows. A console block
// holds commands with their outputs. A text block shows the output of the block before it.
func (r reader) follow(t *testing.T, page string) {
	t.Helper()
	var printed string
	outputs := 0
	compare := func(shown, got string) string {
		outputs++
		if !*rewrite && !sameOutput(shown, got) {
			t.Errorf("%s shows\n%s\nbut the output is\n%s\nIf that is right, run this test with -rewrite.", page, shown, got)
		}
		return got
	}
	text := fenced.ReplaceAllStringFunc(readFile(t, checkout, page), func(block string) string {
		parts := fenced.FindStringSubmatch(block)
		language, content := parts[1], parts[2]
		switch {
		case strings.HasPrefix(content, "make "): // startReader runs one, and the other runs this test
		case language == "console":
			content = prompted.ReplaceAllStringFunc(content, func(example string) string {
				parts := prompted.FindStringSubmatch(example)
				return "$ " + parts[1] + "\n" + compare(parts[2], shortenedLike(parts[2], r.execute(t, "sh", parts[1])))
			})
		case language == "text":
			content = compare(content, shortenedLike(content, printed))
		default:
			printed = r.execute(t, language, content)
		}
		return "```" + language + "\n" + content + "```"
	})
	if outputs == 0 {
		t.Errorf("%s shows no output", page)
	}
	if *rewrite {
		check(t, os.WriteFile(filepath.Join(checkout, page), []byte(text), 0o666))
	}
}

func TestTheManualsCommandsWork(t *testing.T) {
	t.Parallel()
	r := startReader(t)
	// The walk-through lists the networks, so it goes before the README adds any.
	t.Run("walk-through", func(t *testing.T) { r.follow(t, "docs/walkthrough.md") })
	t.Run("README", func(t *testing.T) { r.follow(t, "README.md") })
}
