package adaptive

// How the model learns. One set serves every network. These may change between
// releases without a new stored format. Unless stated, they were chosen by backtests
// on e-mail, message, trust and routing networks.

// What is learned from.
const (
	trainingWindow = 24    // transitions
	sampleDecay    = 0.93  // weight of a transition, relative to the next
	sampleRows     = 3000  // most links, and most other ever-linked pairs, kept of a class in one transition
	sampleDraws    = 5000  // most never-linked pairs drawn for one transition
	designRows     = 20000 // most rows of a class in one fit
)

// Precisions (one over the variance) of the priors that an unknown is 0.
const (
	ridge           = 25.0  // of a coefficient
	closedFormRidge = 3.0   // of that of the closed form's own log odds
	networkRidge    = 100.0 // of those of the whole network's features, which have one value a step
	constantRidge   = 0.1
	interceptRidge  = 15.0 // of a usual step's intercept
	lullRidge       = 0.5  // of a lull's
)

// How the coming step's intercept is forecast.
const (
	interceptDecay = 0.75 // weight of a usual step, relative to the next
	interceptPrior = 0.3  // weight of the long-run intercept, relative to the newest step's
)

// How the blends are weighted.
const (
	regretDecay = 0.9  // weight of a transition, relative to the next
	maxEvidence = 12.0 // nats by which one transition can part the best blend from the worst
)

// Which reasons an answer lists.
const (
	maxReasons = 3
	minReason  = 0.02 // in log odds
)
