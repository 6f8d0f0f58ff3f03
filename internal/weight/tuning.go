package weight

// One set of constants serves every network.

// coverage is the share of weights that an interval is to hold.
const coverage = 0.8

// Chosen by the median's error and the interval's coverage on the weighted networks of docs/accuracy.md.
const (
	ridge              = 5.0  // precision of the prior that a coefficient is 0
	exampleRetention   = 0.7  // weight of a step's examples, relative to the next one's
	stretchRetention   = 0.7  // the same for the stretches that its weights needed
	cornerWidth        = 0.05 // of the pinball loss, in log weight
	examplesPerStratum = 600  // pairs learned from at one step
	iterations         = 2    // of reweighted least squares; the next step goes on from there
	typicalChange      = 0.4  // in log weight; a link that changes this much has a volatility of one half
)

const (
	// leastHalfWidth, in log weight, keeps an interval open where the regressions cross.
	leastHalfWidth = 0.02
	// mostLogRatio keeps a forecast finite. No weight is kept as more than e^56 units.
	mostLogRatio = 60

	// Stretches are counted from 1/64 to 64, in bins that are 9% wide.
	leastStretch  = 1.0 / 64
	binsPerOctave = 8
	stretchBins   = 12*binsPerOctave + 1
	// stretchPrior is how many weights are taken to have needed a stretch of 1.
	stretchPrior = 1
)
