package systemtest

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
)

// release is an earlier version of both programs, built from git history.
type release struct{ name, folder string }

func (r release) program(name string) string { return filepath.Join(r.folder, name) }

func (r release) startServer(tb testing.TB, args ...string) *server {
	tb.Helper()
	s := &server{path: r.program("linkcast-server"), args: args}
	s.start(tb)
	return s
}

var buildReleases = sync.OnceValues(func() (releases []release, err error) {
	list, err := os.ReadFile(filepath.Join(checkout, "compat", "releases.txt"))
	if err != nil {
		return nil, err
	}
	for _, name := range regexp.MustCompile(`(?m)^[^#\s]+`).FindAllString(string(list), -1) {
		r := release{name: name, folder: filepath.Join(binaries, name)}
		cmd := command(context.Background(), "sh", "-ec", `scripts/release-source "$0" "$1/source"; cd "$1/source"; scripts/build "$0" "$1"`, r.name, r.folder)
		cmd.Dir = checkout
		if _, err := output(cmd); err != nil {
			return nil, err
		}
		releases = append(releases, r)
	}
	return releases, nil
})

// eachRelease runs a test against every release in compat/releases.txt.
// Where git history lacks one, the test is skipped, except in CI.
func eachRelease(t *testing.T, test func(*testing.T, release)) {
	t.Helper()
	releases, err := buildReleases()
	if err != nil && os.Getenv("CI") == "" && strings.Contains(err.Error(), "this clone lacks") {
		t.Skip(err)
	}
	check(t, err)
	if len(releases) == 0 {
		t.Fatal("compat/releases.txt lists no release")
	}
	for _, r := range releases {
		t.Run(r.name, func(t *testing.T) {
			t.Parallel()
			test(t, r)
		})
	}
}

// prose matches the places of text for people, which any release may word better.
var prose = regexp.MustCompile(`\.(note|detail|reasons|warnings)$`)

// Relative differences that a number may show from one release to another.
const (
	// servedTolerance is for what is read back or replayed from stored facts. Only rounding may differ.
	servedTolerance = 1e-9
	// refitTolerance is for steps that each release computes, where rounding can move the optimiser's last iterations.
	refitTolerance = 1e-4
)

// mustKeep checks that these answers have all that an earlier release's had. They may have more fields.
func (got answers) mustKeep(tb testing.TB, want answers, tolerance float64) {
	tb.Helper()
	for request := range want {
		var now, then any
		check(tb, json.Unmarshal([]byte(want[request]), &then))
		check(tb, json.Unmarshal([]byte(got[request]), &now))
		if lost := differences(request+" ", now, then, tolerance); len(lost) > 0 {
			tb.Errorf("%d differences from the release, such as:\n%s", len(lost), strings.Join(lost[:min(3, len(lost))], "\n"))
		}
	}
}

// differences lists the places at which a JSON value lacks or alters something of an earlier one.
func differences(place string, now, then any, tolerance float64) (found []string) {
	if fmt.Sprintf("%T", now) != fmt.Sprintf("%T", then) {
		return []string{fmt.Sprintf("%s is %.100v, and was %.100v", place, fmt.Sprint(now), fmt.Sprint(then))}
	}
	if prose.MatchString(place) {
		return nil
	}
	same := true
	switch then := then.(type) {
	case map[string]any:
		for name, value := range then {
			current, present := now.(map[string]any)[name]
			if !present {
				return []string{place + "." + name + " is gone"}
			}
			found = append(found, differences(place+"."+name, current, value, tolerance)...)
		}
	case []any:
		list := now.([]any)
		if len(list) != len(then) {
			return []string{fmt.Sprintf("%s has %d items, and had %d", place, len(list), len(then))}
		}
		for i, value := range then {
			found = append(found, differences(fmt.Sprintf("%s[%d]", place, i), list[i], value, tolerance)...)
		}
	case float64:
		same = math.Abs(now.(float64)-then) <= tolerance*(1e-3+math.Abs(then))
	default:
		same = now == then
	}
	if !same {
		found = append(found, fmt.Sprintf("%s is %v, and was %v", place, now, then))
	}
	return found
}

func TestOnlyLossesCountAsDifferencesFromARelease(t *testing.T) {
	t.Parallel()
	const released = `{"p": 0.5, "fit": null, "ids": ["a"], "note": "old"}`
	for answer, want := range map[string]int{
		`{"p": 0.5, "fit": null, "ids": ["a"], "note": "new", "more": 1}`: 0,
		`{"p": 0.51, "fit": null, "ids": ["a"], "note": "old"}`:           1,
		`{"p": "0.5", "fit": null, "ids": ["a"], "note": "old"}`:          1,
		`{"p": 0.5, "ids": ["a"], "note": "old"}`:                         1,
		`{"p": 0.5, "fit": null, "ids": ["b"], "note": 1}`:                2,
		`{"p": 0.5, "fit": null, "ids": [], "note": "old"}`:               1,
	} {
		var now, then any
		check(t, json.Unmarshal([]byte(released), &then))
		check(t, json.Unmarshal([]byte(answer), &now))
		if got := differences("", now, then, servedTolerance); len(got) != want {
			t.Errorf("%s gives %q, want %d differences", answer, got, want)
		}
	}
}
