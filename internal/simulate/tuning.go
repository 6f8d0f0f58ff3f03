package simulate

// degreeExponent is that of the power law which expected degrees follow. Real networks lie between 2 and 3.
const degreeExponent = 2.5

// bandRatio bounds the scales within one of the sampler's bands. It changes the cost of a draw, not its distribution.
const bandRatio = 3

// Directions and weights. The paper has neither; these are round figures that give the stages something to learn.
const (
	directionPersistence = 0.8 // the probability that a pair keeps the directions of its last link
	medianWeight         = 10
	nodeWeightSpread     = 0.5 // standard deviation of a node's part of a log weight
	pairWeightSpread     = 0.8 // and of a pair's
	weightPersistence    = 0.8 // correlation of that part from one link to the next
)
