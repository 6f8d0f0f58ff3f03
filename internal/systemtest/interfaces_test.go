package systemtest

import (
	"maps"
	"net/http"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

func TestTheCommandLineOfAReleaseWorksWithThisServer(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, r release) {
		s := startQuickServer(t)
		cli := func(args ...string) {
			run(t, "", r.program("linkcast"), append(args, "--server", s.url())...)
		}
		rows := strings.SplitAfter(readFile(t, r.folder, "source", "docs", "mail.csv"), "\n")
		early, whole := writeFile(t, "mail.csv", strings.Join(rows[:len(rows)/2], "")), writeFile(t, "mail.csv", strings.Join(rows, ""))
		flags := []string{"--window", "7d", "--hold-back", "--keep-nodes", "--model", "adaptive", "--network", "mail"}
		step := func() int { return servertest.Decode[struct{ Step int }](s.Get(networkPath("mail"))).Step }

		cli(append([]string{"import", early}, flags...)...)
		first := step()
		cli(append([]string{"import", whole}, flags...)...)
		grown := step()
		run(t, "", program(t, "linkcast"), append([]string{"import", whole, "--server", s.url()}, flags...)...)
		if first == 0 || grown <= first || step() != grown {
			t.Fatalf("half the log gave %d steps, the whole %d, and today's import of the same %d", first, grown, step())
		}
		cli(append([]string{"import", writeFile(t, "next.txt", "ann bo\nbo cy\n"), "--append"}, flags[3:]...)...)

		export := filepath.Join(t.TempDir(), "mail.gz")
		cli("export", export, "--network", "mail")
		cli("import", export, "--network", "copy")
		for _, path := range []string{"/top?kind=new&all=true", "/top?kind=ending&all=true"} {
			original, copied := s.Get(networkPath("mail")+path).Want(http.StatusOK), s.Get(networkPath("copy")+path).Want(http.StatusOK)
			answers{path: copied.Body}.mustKeep(t, answers{path: strings.ReplaceAll(original.Body, `"mail"`, `"copy"`)}, 0)
		}
	})
}

var (
	// flagsAndVariables finds each flag that a help text defines, and each environment variable.
	flagsAndVariables = regexp.MustCompile(`(?m)^ {2,6}(?:(-\w), )?(--[\w-]+)|(\$[A-Z_]+)`)
	commandName       = regexp.MustCompile(`(?m)^  ([a-z]+) `)
)

func TestTheFlagsOfAReleaseStillExist(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, r release) {
		commands := [][]string{{"linkcast-server"}}
		for _, match := range commandName.FindAllStringSubmatch(run(t, "", r.program("linkcast"), "--help"), -1) {
			commands = append(commands, []string{"linkcast", match[1]})
		}
		for _, words := range commands {
			defined := func(path string) []string {
				var names []string
				for _, match := range flagsAndVariables.FindAllStringSubmatch(run(t, "", path, append(words[1:], "--help")...), -1) {
					names = append(names, match[1:]...)
				}
				return names
			}
			mustStillExist(t, strings.Join(words, " "), defined(program(t, words[0])), defined(r.program(words[0])))
		}
	})
}

func TestTheMetricsOfAReleaseStillExist(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, r release) {
		exported := func(s *server) []string {
			for _, n := range storedNetworks {
				n.store(t, r, s)
			}
			return seriesOf(s.Get("/metrics").Want(http.StatusOK).Body)
		}
		mustStillExist(t, "/metrics", exported(startQuickServer(t)), exported(r.startServer(t, "--database-url", servertest.NewBareDatabase(t).URL)))
	})
}

// seriesOf lists the types of linkcast's metrics, and their series with all labels.
// The version and the stages of a step are the release's own, so those labels keep only their names.
func seriesOf(exposition string) []string {
	incidental, series := regexp.MustCompile(`\b(version|stage)="[^"]*"`), map[string]bool{}
	for _, match := range regexp.MustCompile(`(?m)^(?:# TYPE linkcast_.*|linkcast_\w+(?:\{.*\})?)`).FindAllString(exposition, -1) {
		series[incidental.ReplaceAllString(match, "$1")] = true
	}
	return slices.Sorted(maps.Keys(series))
}

func mustStillExist(t *testing.T, place string, now, then []string) {
	t.Helper()
	if len(then) == 0 {
		t.Errorf("nothing was found in the release's %s", place)
	}
	for _, name := range then {
		if !slices.Contains(now, name) {
			t.Errorf("%s has lost %s", place, name)
		}
	}
}
