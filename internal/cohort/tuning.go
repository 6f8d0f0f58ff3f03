package cohort

// How likely a node is taken to be to make new links, for drawing the pairs that never link.
// These change only the variance of a sample, never its mean, and were set by eye.
const (
	maxFirstAge    = 32   // steps; older first links all count alike, which spares reading a long history
	activityWeight = 0.05 // of a current link, relative to a first link
	idleWeight     = 0.1  // of a node without links, relative to the mean node
)

// The size of a routine cohort. Larger ones cost more than they add to the skill on the public series.
const (
	minStratum      = 40
	maxStratum      = 1000
	drawsPerStratum = 5
	// A member costs a replay. Past fullSizeSteps a stratum shrinks to keep a step's cost level, down to minShrunkStratum.
	fullSizeSteps, minShrunkStratum = 50, 64
)

// Pairs that have had no link for longLapse steps are thinned out before the draw, to about candidatesPerMember
// for each place in a stratum. That leaves enough for the draw to favour the more recent of them.
// Each part of the pass over the links keeps at most twice as many of any stratum.
const longLapse, candidatesPerMember = 8, 8

// batchPairs is how many pairs have their runs fetched together.
const batchPairs = 128

// MembersPerTask is about a millisecond of work.
const MembersPerTask = 256

// seedStream sets these random numbers apart from others that are seeded by the step.
const seedStream = 11
