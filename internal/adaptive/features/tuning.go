package features

// These constants are part of the features' meaning: a release that changes one
// must raise the version of each feature that depends on it. Unless stated, they
// were chosen by backtests on e-mail, message, trust and routing networks.

// maxAge is how many steps back the features look, so that a step's cost does not grow with the history.
const maxAge = 256

// The rates at which the past decays.
const (
	fast = iota
	medium
	slow
	rates
)

// retention is what a usual step leaves of the past: half-lives of 1, 3 and 14 steps.
var retention = [rates]float32{fast: 0.5, medium: 0.8, slow: 0.95}

// A lull is a step with fewer links than lullBelow times the median of the lullWindow steps before it.
const (
	lullWindow = 9 // more than a week of daily steps
	lullBelow  = 0.8
)

// How the next lull is forecast. These change no feature.
const (
	lullPersistence = 0.4  // chance that a lull goes on, until the network has shown its own
	lullDecay       = 0.97 // weight of a step, relative to the next
	inPhaseWeight   = 100  // of a step at the same place in the cycle, where the prior has 1
)

// longestPeriod is the longest cycle that is looked for, in steps: a pair's links are kept as 64 bits.
const longestPeriod = 60

// The low-rank approximation to the matrix of recent links.
const (
	rank               = 16 // one dense.Block
	subspaceIterations = 3
	spectralFastShare  = 0.3 // of a link's weight; the rest is its share at the slow rate
)

// minTwoSided is the size from which a component is unlikely to be bipartite by chance.
const minTwoSided = 20

// maxPathStarts bounds the cost of a bipartite pair at that of so many pairs of a plain network.
const maxPathStarts = 8

// minNewLinkFactor bounds how far C lowers the closed form's log odds as a feature.
// Past ω2 the closed form says "never", from which no correction would find its way back.
const minNewLinkFactor = 0.02

// lullRebound raises the offset after a lull, in which the closed form learns that
// nothing links, by this power of the lull's depth.
const lullRebound = 0.3

// How a thousand draws of never-linked pairs are shared among the proposals. These
// change the variance of a sample, and no feature.
const (
	geometricDraws = 400
	activityDraws  = 450
	wedgeDraws     = 150
)

// A node's weight in the draws by activity, beyond its rate of new links.
const (
	minActivityWeight  = 0.05 // of the mean weight
	returningShare     = 0.25 // of all weight, shared by the nodes that come back after an absence
	maxReturningWeight = 25   // mean weights for one of them
)

// These change only the speed, and were measured on simulated networks of 10,000 nodes.
const (
	indexRatio   = 32   // a search among a node's neighbours costs as much as indexing so many of them
	pairsPerTask = 1024 // about half a millisecond of work

	lookahead            = 2   // pairs that are described in about the time that a node takes to come from memory
	prefetchedNeighbours = 128 // the processor fetches the rest of a list by itself
	prefetchedStrengths  = 24
)
