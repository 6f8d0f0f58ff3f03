package graphio

import (
	"slices"

	"github.com/linkcast/linkcast/internal/fault"
)

// A run of empty steps is taken for the work of a stray value when it is longer
// than strayGap, and strayFactor times as long as all other steps together.
const (
	strayGap    = 100
	strayFactor = 3
)

func (l *log) checkGaps(steps []stepRows, sizes []int, stepOf []int64) error {
	var empty, run, longest, after int
	for i, size := range sizes {
		if size > 0 {
			run = 0
			continue
		}
		empty, run = empty+1, run+1
		if run > longest {
			longest, after = run, i+1
		}
	}
	if empty > 0 && !l.lasts() {
		remedy := ""
		if l.stepsAsTimes != nil && 2*empty > len(steps) {
			remedy = l.stepsAsTimes()
		}
		l.reading.note("%d of the %d steps had no rows; an empty step is still a step%s", empty, len(steps), remedy)
	}
	before := after - longest - 1
	if l.options.KeepGaps || longest <= strayGap || longest <= strayFactor*(len(steps)-longest) || before < 0 {
		return nil
	}
	stray := before // blame the side of the gap that has fewer steps
	if len(steps)-after < before+1 {
		stray = after
	}
	remedy := "correct it"
	if stray == before && l.options.Window != "" {
		remedy += ", leave it out with " + l.options.With("start", steps[after].label)
	}
	if l.lasts() { // a link may well hold through a long time in which nothing changes
		l.reading.note("nothing changes in the %d steps between %s and %s; if a stray time is the cause, %s", longest, steps[before].label, steps[after].label, remedy)
		return nil
	}
	return l.at(slices.Index(stepOf, int64(stray)), fault.New(fault.Invalid, "stray_time",
		"this row leaves %d empty steps between %s and %s; %s, or give %s if the gap is real",
		longest, steps[before].label, steps[after].label, remedy, l.options.With("keep_gaps", "true")))
}
