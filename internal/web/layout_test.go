package web_test

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/linkcast/linkcast/internal/servertest"
)

// mailID turns the ids of a SmallSeries into long addresses that begin alike.
const mailID = "support.desk.$1@northwind-traders.example.com"

func TestLongIDsAndNotesAreWholeAndBarsShareOneScale(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	series := servertest.SmallSeries(1, 3)
	for _, snapshot := range append(series, series[2]) { // the repeat earns a note
		s.Load("net", regexp.MustCompile(`"(n\d+)"`).ReplaceAllString(snapshot, `"`+mailID+`"`))
	}
	id := func(node string) string { return regexp.MustCompile(`(.+)`).ReplaceAllString(node, mailID) }

	p := open(t, s.URL, "")
	for _, width := range []int64{1200, 390} {
		p.do(chromedp.EmulateViewport(width, 800))
		for _, view := range []string{"", "/top", "/map", "/steps", "/nodes?id=" + id("n1"), "/pair?source=" + id("n1") + "&target=" + id("n2")} {
			p.visit("#/networks/net" + view)
			p.see("main :is(.node, .note)", "")
			clipped := evaluate[[]string](p, `[...document.querySelectorAll('.node, .note td, .notice, .scroller')]
				.filter((e) => e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 1 || e.getBoundingClientRect().right > innerWidth)
				.map((e) => e.textContent)`)
			if len(clipped) > 0 {
				t.Errorf("at %d px, %q clips %q", width, view, clipped)
			}
			misdrawn := evaluate[[]string](p, `[...document.querySelectorAll('.gauge')].filter((e) => {
				const [full, filled] = [e.querySelector('.bar'), e.querySelector('.bar span')].map((part) => part.getBoundingClientRect().width);
				return Math.abs(filled - full * e.querySelector('data').value) > 1;
			}).map((e) => e.textContent)`)
			if len(misdrawn) > 0 {
				t.Errorf("at %d px, %q has bars that do not show %q", width, view, misdrawn)
			}
		}
	}
}

func TestAMapLabelStandsNearestToItsOwnDot(t *testing.T) {
	t.Parallel()
	p := open(t, servertest.Start(t).URL, "")
	for _, nameLength := range []int{3, 20, 40, 200} {
		got := evaluate[struct {
			Labels int
			Faults []string
		}](p, fmt.Sprintf(`await import('./static/js/disk/labels.js').then(({placeLabels, labelHeight}) => {
			const size = 358, name = 'x'.repeat(%d);
			const dots = Array.from({length: 30}, (_, i) => ({name, radius: 4, left: size / 2 + 5.5 * i * Math.cos(2.4 * i), top: size / 2 + 5.5 * i * Math.sin(2.4 * i)}));
			const labels = placeLabels(dots, {width: size, height: size}, (text) => 6 * text.length);
			const away = (l, d) => Math.hypot(Math.max(l.left - d.left, d.left - l.left - l.width, 0), Math.max(l.top - d.top, d.top - l.top - labelHeight, 0));
			return {labels: labels.length, faults: labels.flatMap((l) => [
				dots.some((d) => d !== l.dot && away(l, d) <= away(l, l.dot)) && 'is nearer to another dot',
				(l.left < 0 || l.left + l.width > size || l.top < 0 || l.top + labelHeight > size) && 'is off the screen',
				l.text !== name && 6 * name.length < size - 8 && 'is cut with room to spare',
			].filter(Boolean))};
		})`, nameLength))
		if got.Labels == 0 || len(got.Faults) > 0 {
			t.Errorf("names of %d letters get %d labels, with the faults %q", nameLength, got.Labels, got.Faults)
		}
	}
}

func TestAReasonNamesItsPairBrieflyAndCountsInWeeks(t *testing.T) {
	t.Parallel()
	p := open(t, servertest.Start(t).URL, "")
	for _, c := range []struct{ source, target, text, want string }{
		{"a", "b", "b and a were linked at 3 of the last 10 steps", "The two were linked in 3 of the last 10 weeks"},
		{"a", "b", "a has 1 link now, and b has had no link in the last 1 step", "a has 1 link now, and b has had no link in the last 1 week"},
		{"al@example.com", "val@example.com", "so far al@example.com has had 2 partners, and val@example.com has had 3", "So far al has had 2 partners, and val has had 3"},
		{"al@example.com", "al@example.org", "al@example.com has 1 link now, and al@example.org has 2", "al@example.com has 1 link now, and al@example.org has 2"},
		{"2 steps", "$&", "2 steps has 1 link now, and $& has 2", "2 steps has 1 link now, and $& has 2"},
	} {
		got := evaluate[string](p, fmt.Sprintf(`(await import('./static/js/views/reasons.js')).reasonText({text: %s}, {source: %s, target: %s}, {unit: 'week'})`,
			literal(c.text), literal(c.source), literal(c.target)))
		if got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
