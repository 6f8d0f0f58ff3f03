package backtest

// MaxAllPairsNodes bounds the nodes of a step that is scored with AllPairs, which then takes about 3 GB.
const MaxAllPairsNodes = 8000

// Rules of thumb for the advice and the plots. They change no figure.
const (
	minSkillGain    = 0.005 // for which a costlier model is advised; about what chance moves skill by on the public series
	minLinksScored  = 200   // below which chance can decide between the models: a count of 200 varies by 7%
	minLinksPlotted = 3     // in a bin, below which its rate is mostly noise
)
