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
	coldRounds, warmRounds = 10, 3 // of relaxation at each level
	// From the first level with fewer than restartArcs, where they are cheap, the best of several restarts is kept.
	restartArcs, restarts = 20_000, 8
	serialLevel           = 8192 // a level with fewer nodes is relaxed on one core
)

// The sweeps.
const (
	coldSweeps, warmSweeps = 30, 5
	smallGraph             = 5000 // nodes; larger graphs get fewer sweeps, down to half
	annealedShare          = 0.8  // of a cold start's sweeps; the rest are greedy
	// minAgreement parts starts that are worth refining from those to be laid out afresh.
	minAgreement   = 0.25
	batches        = 8 // in a sweep; few enough neighbours then move at once
	updatesPerTask = 32
	// Trial angles are spread over e^minLogSpread to e^maxLogSpread times a link's range.
	minLogSpread, maxLogSpread = -1.5, 1
	// An update meets at most baseSources + sourcesPerLink·degree nodes one by one.
	baseSources, sourcesPerLink = 2048, 64
)

// The Barnes–Hut tree. With these the tests hold a node's expected degree to 6% of the exact sum.
const (
	// An arc is aggregated when its distance is above openingRatio times its width,
	// and its greatest hub is beyond χ = openingChi.
	openingRatio, openingChi = 0.6, 1.5
	leafNodes                = 6
	taskNodes                = 4096 // the size of the subtrees that are built as one task
)
