package outlook

import (
	"math"

	"github.com/linkcast/linkcast/internal/adaptive/features"
)

// transitions count the nodes by the age of a step, by their group at the step before it, and by their group at that step.
type transitions [window - 1][groups][groups]int32

func countTransitions(nodes []nodeActivity) (t transitions) {
	for _, n := range nodes {
		for age := range n.age - 1 {
			t[age][n.active>>(age+1)&1][n.active>>age&1]++
		}
	}
	return t
}

// logOdds are those of a node of some group being active a step later. They
// count every stride-th step before the coming one, each weighing decay times the one after it.
func (t *transitions) logOdds(group, stride int, decay float64) float64 {
	var idle, active float64
	for age, weight := stride-1, 1.0; age < len(t); age, weight = age+stride, weight*decay {
		idle, active = idle+weight*float64(t[age][group][0]), active+weight*float64(t[age][group][1])
	}
	return smoothedLogOdds(active, idle)
}

// smoothedLogOdds adds half a case to each side, as Jeffreys's prior does.
func smoothedLogOdds(active, idle float64) float64 { return math.Log((active + 0.5) / (idle + 0.5)) }

// period is the length of the cycle in a record's numbers of links, or 0 if there is none that fits in the window.
func period(record []tally) int {
	var links features.Activity
	for _, t := range record {
		links = links.After(int(t.Observed[Links]))
	}
	if steps := links.Period(); steps < window {
		return steps
	}
	return 0
}
