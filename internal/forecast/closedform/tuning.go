package closedform

// How many never-linked pairs PresentPairs draws: enough to give their sum to about one part in a hundred.
const (
	fullDraws     = 1 << 14
	nodesPerDraw  = 4  // in a network so large that this gives more
	fullDrawSteps = 50 // after so many steps it draws fewer, to keep a step's cost level
	maxDrawsCut   = 8  // but no fewer than one in so many
)
