package embed

// The embedder's constants. Judge a change by the likelihood and the skill that
// docs/embedding.md reports for these. It moves the coordinates of later steps,
// but never those that are stored.

// Bounds, which keep the likelihood's maximum finite on trees, stars and cliques.
const (
	// An inferred temperature lies within these. The model loses its geometry at 1.
	minTemperature, maxTemperature = 0.1, 0.9
	// The search keeps within these, whatever coordinates are supplied.
	maxLogScale      = 12
	minBeta, maxBeta = 0.25, 1 / minTemperature
	// minDegree is what a node without links is expected to have. With none at all
	// its scale would be infinite.
	minDegree = 0.03
	// minLogChi is the ln χ below which a link gains nothing more. Other nodes
	// still repel there, so none settles exactly on a neighbour.
	minLogChi = -4
	// scalePrecision is that of a normal prior on ln a about the value that the degree suggests.
	scalePrecision = 0.5
	// Later embeddings of a series serve forecasts. Where the geometry is weak, those gain from
	// scales that follow degrees more closely, so the precision is at least this times T².
	laterScalePrecision = 3
)

// Scales from degrees.
const (
	classesPerLog = 4 // degree classes for each factor of e
	// The fixed-point iteration is damped, since both ends of a link move at once.
	scaleRounds, scaleDamping = 24, 0.7
	// The grid of a linkIntegral, in ln χ. Beyond it the integral is a power of χ.
	integralFrom, integralStep, integralSteps = -16, 0.125, 400
)

// The temperature. With this sample the tests recover it to within 0.06.
const (
	pathCentres, pathsPerCentre = 4096, 8
	maxDrawsPerCentre           = 24 // in a small graph
	temperatureBisections       = 3  // before a linear interpolation
	geometricStandardErrors     = 3  // by which clustering must exceed that of degrees alone
)

// The multilevel arrangement.
const (
	coldRounds  = 12 // of relaxation at each level
	largeRounds = 8  // at a level of more than largeGraph nodes
	warmRounds  = 6
	// From the first level with fewer than restartArcs, where they are cheap, the best of several restarts is kept.
	restartArcs   = 20_000
	restarts      = 16
	contractTasks = 8   // each needs a table of all groups
	arrangeShare  = 0.4 // of a cold start's time, for reports of progress
)

// The sweeps.
const (
	coldSweeps = 44
	// Graphs of more than smallGraph nodes get fewer sweeps, by this power of their size, down to minSweepShare.
	smallGraph    = 5000
	sweepDecay    = 0.37
	minSweepShare = 0.25
	annealedShare = 0.8 // of a cold start's sweeps; the rest are greedy
	// minAgreement parts starts that are worth refining from those to be laid out afresh.
	minAgreement   = 0.25
	batches        = 8 // in a sweep; few enough neighbours then move at once
	updatesPerTask = 32
	maxStaleShare  = 0.45 // of the nodes may move before the trees are built again
	// Trial angles are spread over e^minLogSpread to e^maxLogSpread times a link's range.
	minLogSpread, maxLogSpread = -1.5, 1
	// A trial is hopeless if it adds hopelessPerLink to the mean ln χ of the links, and hopelessCost nats besides.
	hopelessPerLink = 0.5
	hopelessCost    = 2
	// An update meets at most baseSources + sourcesPerLink·degree nodes one by one.
	baseSources, sourcesPerLink = 2048, 64
)

// ChangedShare is the share of a node's links that must change before the node counts as Changed.
const ChangedShare = 0.1

// Warm starts. Angles are in radians, and gains and costs in nats.
const (
	warmSweeps = 6
	// In a graph of more than largeGraph nodes, a sweep visits about smallGraph
	// settled nodes, but at least one in longestPeriod.
	largeGraph    = 20_000
	longestPeriod = 40
	revisitGain   = 1    // a node that gains so much is visited again
	unsettleGain  = 2    // and one that gains so much takes its neighbours along
	settledAngle  = 0.08 // the farthest that a settled node moves
	jumpAngle     = 0.95 // a move beyond this must gain jumpCost
	jumpCost      = 0.5
	// Groups move when minRegroupShare of the nodes changed, and minRegroupNodes, by at most regroupAngle.
	// Above looseShare, or below looseAgreement, they may go anywhere.
	minRegroupShare = 0.01
	minRegroupNodes = 10
	regroupAngle    = 0.9
	looseShare      = 0.5
	looseAgreement  = 0.65
)

// The Barnes–Hut tree. With these the tests hold a node's expected degree to 6% of the exact sum.
const (
	// An arc is aggregated when its distance is above openingRatio times its width,
	// and its greatest hub is beyond χ = openingChi.
	openingRatio = 0.6
	openingChi   = 1.5
	leafNodes    = 6
	taskNodes    = 4096 // the size of the subtrees that are built as one task
)
