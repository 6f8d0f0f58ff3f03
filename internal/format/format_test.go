package format

import (
	"strings"
	"testing"
)

func TestEachKindsVersionsRunWithoutAGap(t *testing.T) {
	t.Parallel()
	newest := map[Kind]Version{}
	for _, v := range versions {
		before, seen := newest[v.Kind]
		if seen && v.Number != before.Number+1 || !seen && v.Number > 1 || v.Migration == 0 || v.Holds == "" {
			t.Errorf("after %+v comes %+v", before, v)
		}
		newest[v.Kind] = v
	}
	for kind, v := range newest {
		if v.Migration != Read {
			t.Errorf("the newest %s is not read as it is", kind)
		}
		if err := Check(kind, v.Number+1); err == nil || !strings.Contains(err.Error(), "later release") {
			t.Errorf("a later %s: got %v", kind, err)
		}
	}
}

func TestWhatTheFirstReleaseStoredStillOpens(t *testing.T) {
	t.Parallel()
	for kind, numbers := range map[Kind][]int{Blob: {1}, ModelState: {1, 2}, Export: {1}} {
		for _, number := range numbers {
			if v, err := Find(kind, number); err != nil || v.Migration == Discard {
				t.Errorf("%s %d: got %+v, %v", kind, number, v, err)
			}
		}
	}
}
