package linkstats

// Stored models were fitted to sums made with these constants, so a change to
// one needs new names for the features that rest on it.

// The rates at which a node's sums fade.
const (
	Now  = iota // only the newest step counts
	Fast        // half-life of 1.4 steps
	Slow        // half-life of 6.6 steps
	Rates
)

// retention is what a step keeps of the sums before it. The values span the
// memories that the adaptive model found useful; they were not searched.
var retention = [Rates]float64{Now: 0, Fast: 0.6, Slow: 0.9}

// How much the newest weight of a link counts in its moving averages. Chosen by
// the error of the weight's median on the weighted networks of docs/accuracy.md.
const (
	fastSmoothing   = 0.4
	slowSmoothing   = 0.12
	changeSmoothing = 0.25
)

const (
	// leastSpread keeps features finite where all weights are alike. Counts that are 1 in nine of ten links spread about as much.
	leastSpread = 0.3
	// mostSpreads bounds a feature. A normal variable passes it once in 500 million draws.
	mostSpreads = 6
	// nodeShrinkage is how many links at the network's mean are added to a node's own.
	nodeShrinkage = 3
	// Precision bounds the relative error of a weight, which is kept as a float32.
	Precision = 1e-6
	// maxRatio bounds a weight relative to the unit, so that sums stay within float32.
	maxRatio = 1e24
	// blockLinks is how many links are read to find one pair in a step. The index then takes a quarter of a byte a link.
	blockLinks = 64
)
