package allpairs

// ShortlistSize is how many of the likeliest new links a step finds. It exceeds
// the 1,000 that users may ask for, so that ranking in float32 first loses none of those.
const ShortlistSize = 1280

// How the triangle is cut up. These fix the order of the sums, so a change moves results by rounding.
const (
	chunk = 1024 // pairs that the kernels take in turn: their six arrays fit a 32 KiB L1 cache
	// A core's task has at least minShardPairs, which outweigh the cost of its histogram.
	minShardPairs, maxShards = 1 << 18, 16
	// shortlistShards is how many shards make one task of the shortlist. Each task has
	// its own heap, so its threshold prunes nothing until that heap is full.
	shortlistShards = 4
)

// The shortlist's trial takes one row in rowsPerTrial, and aims at a floor that trialMargin times as many pairs pass as are wanted.
const minTrialRows, rowsPerTrial, trialMargin = 1024, 32, 3

// rebuildSteps is how many steps a rebuild applies to a chunk while it is in the
// cache. Their columns, 12 KiB each, stay in L2. It does not change a result.
const rebuildSteps = 16

// Summaries. With these the tests hold log loss and likelihood to 0.02% of the sum over all pairs.
const (
	// binnedPairs is about how many far pairs are binned one by one. A network
	// with no more pairs than this, which is 724 nodes, has all of them binned.
	binnedPairs = 1 << 18
	// farOdds parts far pairs from near ones. Below it a pair's term in the
	// likelihood is all but linear in its odds.
	farOdds = 1.0 / 32
	// Bins are an eighth of an octave wide. A cell keeps means, which leaves an
	// error of second order: under 0.04% of a term.
	binBits          = 3
	oddsOctaves      = 32 // on either side of 1
	oneMinusCOctaves = 10
)

// The table of initial C covers odds of p_pred from 2^−40, which is the least
// probability, to 2^24, where float32 cannot tell p_pred from 1. 64 points to the
// octave give a relative error near 1e-4.
const initialCBits, initialCMinOctave, initialCOctaves = 6, -40, 64

// The sampled mode. BenchmarkSampledMode measures what these lose.
const (
	// The error of the score and the fit depends on the number of draws, and hardly on that of nodes.
	minDraws, nodesPerDraw           = 1 << 17, 2
	minClosePairs, closePairsPerNode = 1 << 20, 24 // the most that are tried for the shortlist
	// A replay costs O(t). Past fullSampleSteps both numbers shrink to keep a
	// step's cost level, by at most maxShrinkage.
	fullSampleSteps, maxShrinkage = 48, 10
	// The shortlist's first round tries a pair a node, and at least firstClosePairs. Each further
	// one goes closeGrowth times as far, and is the last if it adds fewer than minCloseGain pairs.
	firstClosePairs, closeGrowth, minCloseGain = 1 << 17, 3, 8
	closeTasks                                 = 8 // each has its own heap, as with shortlistShards
	// A sector's trajectories fit the L2 cache. The first of the groups has an eighth of the sectors,
	// and if those add no pair, the whole round would likely add fewer than minCloseGain.
	minSectors, maxSectorNodes, sectorGroups = 256, 512, 4
	// maxBandScan bounds how far a node looks each way in a band, so that many nodes on one angle stay cheap.
	maxBandScan = 256
)
