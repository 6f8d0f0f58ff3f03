package systemtest

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// omission is a line that stands for some lines of an output.
const omission = "…\n"

// shortenedLike keeps as many lines at each end of an output as are shown before and after an omission.
func shortenedLike(shown, printed string) string {
	before, after, shortened := strings.Cut(shown, omission)
	head, tail, lines := strings.Count(before, "\n"), strings.Count(after, "\n"), slices.Collect(strings.Lines(printed))
	if !shortened || head+tail >= len(lines) {
		return printed
	}
	return strings.Join(lines[:head], "") + omission + strings.Join(lines[len(lines)-tail:], "")
}

var (
	// interchangeable matches what changes when close contenders swap places: reasons, the nodes of a row with their past, and weeks won.
	interchangeable = regexp.MustCompile(`(?m)(^ +(up|down) .*\n)+|\b[a-z]+-\d\d\b|\b(in the latest week|at step \d+|earlier|never|a link|no link|in (each|\d+) of)\b`)
	figure          = regexp.MustCompile(`\d+(,\d{3})*(\.\d+)?%?`)
)

// sameOutput allows for another processor, whose rounding leads to another embedding and other samples. The
// first lines must be equal. The rest must have the same words, and figures that are close.
func sameOutput(shown, got string) bool {
	first := func(text string) string { return strings.SplitN(text, "\n", 2)[0] }
	if !slices.Equal(strings.Fields(first(shown)), strings.Fields(first(got))) {
		return false
	}
	shown, got = interchangeable.ReplaceAllString(shown, "*"), interchangeable.ReplaceAllString(got, "*")
	words := func(text string) []string { return strings.Fields(figure.ReplaceAllString(text, "#")) }
	return slices.Equal(words(shown), words(got)) && slices.EqualFunc(figure.FindAllString(shown, -1), figure.FindAllString(got, -1), closeFigures)
}

// closeFigures lets a chance differ by 0.1, and a count by 3 and a tenth of itself. A chance has a per cent sign, or several decimals.
func closeFigures(a, b string) bool {
	value := func(text string) float64 {
		x, _ := strconv.ParseFloat(strings.NewReplacer(",", "", "%", "e-2").Replace(text), 64) // figure matches only numbers
		return x
	}
	difference := math.Abs(value(a) - value(b))
	if _, decimals, _ := strings.Cut(a, "."); strings.HasSuffix(a, "%") || len(decimals) > 1 {
		return difference <= 0.1
	}
	return difference <= 3+value(a)/10
}

func TestTheManualMayDifferByRoundingOnly(t *testing.T) {
	t.Parallel()
	const shown = "Links, for step 27\n  eng-01  ops-02  79.0%  never\n    up  a reason\n62 in all, 0.79\n"
	for _, change := range []struct {
		from, to string
		same     bool
	}{
		{"ops-02  79.0%  never", "sales-11  76.2%  earlier", true},
		{"up  a reason", "down  another\n    up  and a third", true},
		{"62", "65", true},
		{"27", "26", false},
		{"79.0%", "21.0%", false},
		{"0.79", "0.21", false},
		{"62", "124", false},
		{"in all", "new", false},
		{"  eng-01  ops-02  79.0%  never\n", "", false},
	} {
		if sameOutput(shown, strings.Replace(shown, change.from, change.to, 1)) != change.same {
			t.Errorf("%+v: got the opposite", change)
		}
	}
}
