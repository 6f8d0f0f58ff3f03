package direction

// One set of constants serves every network.

// The settings of the counted shares, among which each network picks by its own recent log loss.
var (
	// retentions are what a step keeps of the counts before it.
	retentions = [...]float64{0.3, fastRetention: 0.6, mediumRetention: 0.85, slowRetention: 0.97}
	// strengths are how many links the nodes' shares count for. The least suits directions that never change.
	strengths = [...]float64{0.001, 0.008, 0.04, 0.12, 0.3, 0.7, 1.5, 4}
	// usualSetting serves until another is usualSettingLead nats better.
	usualSetting = setting{retention: mediumRetention, strength: 5}
)

const (
	fastRetention = 1 + iota
	mediumRetention
	slowRetention
)

// Chosen by the log loss of the directions, given a link, on the directed networks of docs/accuracy.md.
const (
	usualSettingLead = 2
	lossRetention    = 0.8 // weight of a step's losses, relative to the next one's
	nodePrior        = 4   // one-way links added to each node's sent and received

	ridge              = 10.0 // precision of the prior that a coefficient is 0
	exampleRetention   = 0.95 // weight of a step's examples, relative to the next one's
	mostCountedLogOdds = 5.0  // bounds the starting point, so that a correction can find its way back
	examplesPerStratum = 1000 // pairs learned from at one step
	newtonIterations   = 3
)

// trialsExponent is γ in Curve. The best value lay between 0.5 and 0.85 or more on five
// directed networks. Letting shares drift to their long-run mean did not help on them.
const trialsExponent = 0.75

const (
	// leastProbability is the floor that the link models keep to as well.
	leastProbability = 1e-12
	// leastShare keeps logarithms finite.
	leastShare = 1e-9
	// leastMutualLogOdds keeps the sum of two learned shares above 1 by more than rounding.
	leastMutualLogOdds = 1e-3
)
