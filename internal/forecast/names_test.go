package forecast

import (
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
)

const composed, decomposed = "zo\u00eb", "zoe\u0308"

func TestALookUpTriesTheComposedSpelling(t *testing.T) {
	t.Parallel()
	v, _ := stepThrough(t, DefaultSettings(), []*graph.Snapshot{written(t, "a-b", "b-"+composed)})
	if a, err := v.Forecast(decomposed, "b", Query{}); err != nil || a.History != "linked" {
		t.Errorf("got %+v, %v", a, err)
	}
	if top, err := v.Top(TopQuery{Kind: TopEnding, Node: decomposed, Limit: 1}); err != nil || top.Answers[0].Source != composed {
		t.Errorf("got %+v, %v", top, err)
	}
	if found, _ := v.ListNodes(NodeQuery{Text: decomposed, Limit: 5}); len(found.Nodes) != 1 {
		t.Errorf("the search found %v", found)
	}
	if _, err := v.Forecast(decomposed, composed, Query{}); err == nil || !strings.Contains(err.Error(), "two different nodes") {
		t.Errorf("one node in two spellings: got %v", err)
	}
}

func TestTwoSpellingsOfAnIDDrawAWarning(t *testing.T) {
	t.Parallel()
	one, other, both := written(t, "a-"+composed), written(t, "a-"+decomposed), written(t, composed+"-"+decomposed)
	for _, c := range []struct {
		keepNodes bool
		series    []*graph.Snapshot
		want      []bool
	}{
		{false, []*graph.Snapshot{other, both, one, other}, []bool{false, true, false, true}},
		{true, []*graph.Snapshot{other, one, one}, []bool{false, true, false}},
	} {
		settings := DefaultSettings()
		settings.KeepNodes = c.keepNodes
		_, outcomes := stepThrough(t, settings, c.series)
		for i, outcome := range outcomes {
			if got := warns(outcome, WarnTwoSpellings); got != c.want[i] {
				t.Errorf("keeping nodes %v, step %d: warned %v", c.keepNodes, i+1, got)
			}
		}
	}
}

func TestAnUnknownIDIsPointedToItsSides(t *testing.T) {
	t.Parallel()
	v, _ := stepThrough(t, DefaultSettings(), []*graph.Snapshot{written(t, "left:1-right:1")})
	if _, err := v.Forecast("1", "right:1", Query{}); err == nil || !strings.Contains(err.Error(), `but there is "left:1" and "right:1";`) {
		t.Errorf("got %v", err)
	}
}
