package forecast

import (
	"encoding/binary"
	"reflect"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/forecast/closedform"
	"github.com/linkcast/linkcast/internal/forecast/learned"
	"github.com/linkcast/linkcast/internal/format"
)

func TestDamagedStateIsRefused(t *testing.T) {
	t.Parallel()
	view, outcomes := stepThrough(t, adaptiveSettings(), churningSeries(20, 3, 7))
	whole := outcomes[2].State
	withPart := func(name string, damage func([]byte) []byte) []byte {
		parts, _ := decodeState(slices.Clone(whole))
		parts[name] = damage(parts[name])
		return encodeState(parts)
	}
	for name, data := range map[string][]byte{
		"cut short":            whole[:len(whole)-1],
		"short of weights":     withPart(learned.Part, func(b []byte) []byte { return b[:len(b)-1] }),
		"of other nodes":       withPart(closedform.Part, func([]byte) []byte { return []byte{0, 0, 0, 0, 99, 0, 0, 0} }),
		"from a later release": slices.Concat([]byte{99}, whole[1:]),
	} {
		if err := view.open(data); err == nil {
			t.Errorf("a state that is %s was read", name)
		}
	}
}

func TestReleasedStatesAreReadAsParts(t *testing.T) {
	t.Parallel()
	pairs, weights := []byte{0, 0, 0, 0, 1, 0, 0, 0}, []byte("weights")
	list := append(binary.LittleEndian.AppendUint32(nil, 1), pairs...)
	one, err1 := decodeState(slices.Concat([]byte{format.StateShortlist}, list))
	two, err2 := decodeState(slices.Concat([]byte{format.StateRawModel}, list, weights))
	if err1 != nil || err2 != nil || len(one) != 1 || !slices.Equal(one[closedform.Part], pairs) ||
		!slices.Equal(two[closedform.Part], pairs) || !slices.Equal(two[learned.Part], weights) {
		t.Errorf("read %v, %v and %v, %v", one, err1, two, err2)
	}
}

func TestAStateWithoutTheModelsPartIsStale(t *testing.T) {
	t.Parallel()
	series := churningSeries(20, 3, 7)
	for name, stale := range map[ModelName]bool{Adaptive: false, ClosedForm: true} {
		stored := adaptiveSettings()
		stored.Model = name
		_, outcomes := stepThrough(t, stored, series)
		if view := replay(t, adaptiveSettings(), series, outcomes); view.Stale() != stale {
			t.Errorf("from a state of %s, stale is %v", stored.Model, view.Stale())
		}
	}
}

func TestRelearningGivesWhatTheNewSettingsWouldHave(t *testing.T) {
	t.Parallel()
	series := churningSeries(30, 5, 8)
	for _, snapshot := range series {
		snapshot.Embedding = nil
	}
	_, stored := stepThrough(t, DefaultSettings(), series)
	for name, c := range map[string]struct {
		change    func(*Settings)
		embedding bool // is reused
	}{
		"model":      {func(s *Settings) { s.Model = Adaptive }, true},
		"fit":        {func(s *Settings) { s.Fit = FitPaper }, true},
		"keep_nodes": {func(s *Settings) { s.KeepNodes = true }, false},
	} {
		settings := DefaultSettings()
		c.change(&settings)
		_, want := stepThrough(t, settings, series)
		var writer Writer
		view := NewView(settings)
		for i, snapshot := range series {
			outcome, next, err := writer.Step(t.Context(), view, snapshot, StepOptions{TriangleBytes: 1 << 30, Earlier: &Earlier{DefaultSettings(), stored[i]}})
			if err != nil {
				t.Fatal(err)
			}
			if reused := outcome.Embedding == stored[i].Embedding; !reflect.DeepEqual(outcome, want[i]) || reused != c.embedding {
				t.Errorf("%s, step %d: the embedding was reused: %v; got %+v, want %+v", name, i+1, reused, outcome.Report, want[i].Report)
			}
			view = next
		}
	}
}
