package backtest

import "github.com/linkcast/linkcast/internal/cohort"

// MaxAllPairsNodes bounds the nodes of a step that is scored with AllPairs, which then takes about 3 GB.
const MaxAllPairsNodes = 8000

// maxAllPairsNodesAhead is the same at a horizon above 1, where each pair holds a curve of up to 104 chances.
const maxAllPairsNodesAhead = 1700

// cohortSize is that of the sample which is scored at a horizon above 1. It holds every link of the
// public series, and gives their skills a standard error of about 0.001.
var cohortSize = cohort.Size{Stratum: 1 << 15, Draws: 1 << 15}

// Rules of thumb for the advice. They change no figure.
const (
	minSkillGain   = 0.005 // for which a costlier model is advised; about what chance moves skill by on the public series
	minLinksScored = 200   // below which chance can decide between the models: a count of 200 varies by 7%
)
