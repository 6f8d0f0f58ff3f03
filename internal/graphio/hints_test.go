package graphio

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/linkcast/linkcast/internal/fault"
)

var (
	quotedText = regexp.MustCompile(`"(\\.|[^"\\])*"`)
	// flagRun matches flags that stand side by side, each with its value if it takes one.
	flagRun  = regexp.MustCompile(`(--[a-z-]+(=\S*[^\s;,]| [^\s-]\S*[^\s;,]| \w\b)?)( --[a-z-]+(=\S*[^\s;,]| [^\s-]\S*[^\s;,])?)*`)
	switches = []string{"bipartite", "cumulative", "hold_back", "keep_gaps", "legacy", "skip_incomplete", "skip_zero"}
	// prose has the words that follow a flag which a message only names.
	prose = []string{"needs", "is", "or", "and", "to", "names", "makes", "gives", "cuts", "left", "sets", "skipped"}
)

// hints returns the options that a message proposes: each item is flags to be given together, as names and values.
func hints(message string) (all [][][2]string) {
	message = quotedText.ReplaceAllString(message, `""`)
	for _, at := range flagRun.FindAllStringIndex(message, -1) {
		if strings.HasSuffix(message[:at[0]], "leave out ") {
			continue
		}
		var hint [][2]string
		for flag := range strings.SplitSeq(message[at[0]+2:at[1]], " --") {
			name, value := flag, ""
			if i := strings.IndexAny(flag, "= "); i >= 0 {
				name, value = flag[:i], strings.Trim(flag[i+1:], "'")
			}
			name = strings.ReplaceAll(name, "-", "_")
			if slices.Contains(switches, name) {
				hint = append(hint, [2]string{name, ""})
			} else if value != "" && !slices.Contains(prose, value) {
				hint = append(hint, [2]string{name, value})
			}
		}
		if hint != nil {
			all = append(all, hint)
		}
	}
	return all
}

// checkHints follows every hint that a reading prints, and wants a series from each.
func checkHints(t *testing.T, o Options, read func(Options) (*Series, error)) {
	t.Helper()
	series, err := read(o)
	var messages []string
	if err == nil {
		messages = series.Reading.Notes
	} else if refusal, ok := errors.AsType[*fault.Error](err); ok && refusal.Code != "invalid_option" {
		messages = []string{err.Error()}
	}
	for _, message := range messages {
		for _, hint := range hints(message) {
			followed := o
			for _, flag := range hint {
				set(t, &followed, flag[0], flag[1])
			}
			if followed == o {
				continue
			}
			got, err := read(followed)
			if err != nil {
				t.Errorf("following %v of %q: %v", hint, message, err)
			} else if hint[0][0] == "window" && (got.Len() < 2 || got.Len() > 3*got.Reading.Rows+40) {
				t.Errorf("following %v of %q gives %d steps", hint, message, got.Len())
			}
		}
	}
}

func TestHintsAreFoundInMessages(t *testing.T) {
	t.Parallel()
	got := hints(`"--x y" is odd; give --window 7d --date-order dmy or --columns=-,source,target, or --skip-zero to skip; see --separator and --header no`)
	want := [][][2]string{{{"window", "7d"}, {"date_order", "dmy"}}, {{"columns", "-,source,target"}}, {{"skip_zero", ""}}, {{"header", "no"}}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
