package fit

// The search's constants. Two tests guard them: the fit must be no worse than the
// paper's annealing on rough series, and lose nothing by searching a subsample.

// The optimiser.
const (
	maxIterations = 60 // a safeguard; ten are typical
	// A step that gains less is the last. The relative part is about the rounding of a long sum.
	absoluteTolerance, relativeTolerance = 1e-5, 1e-8
	// The line search tries seven lengths, each a quarter of the one before.
	backtrackFactor, minStepLength = 4, 1e-4
	// Where a step meets under minCurvatureRatio of the curvature expected, the BFGS
	// update would be near singular, and flatCurvatureCut of the curvature is removed instead.
	minCurvatureRatio, flatCurvatureCut = 1e-3, 0.9
)

// maxStep lets one step change 1 − ω by a factor of e², and λ by a fifth of its range.
var maxStep = vector{2, 2, 4}

// The multi-start search.
const (
	maxRounds    = 5
	minRoundGain = 0.005 // nats, half of what the test against annealing allows; a round that gains less is the last
	// A round has about startBudget/terms starts, within these limits. Small
	// problems have the roughest likelihoods, and are cheap.
	startBudget, minStarts, maxStarts = 40_000, 2, 32
	flat                              = 1e-9 // nats: the likelihood does not depend on a parameter that changes it by less
)

// The grids that are scanned for starts. They span each coordinate's range, and
// that of ω2, which has the discontinuities, most finely.
var (
	logOneMinusOmega1Grid = []float64{lower[0], -9, -6, -4, -2.5, -1.5, -0.7, 0}
	logOneMinusOmega2Grid = []float64{lower[1], -11, -9, -7, -6, -5, -4, -3.3, -2.7, -2.2, -1.8, -1.4, -1.1, -0.8, -0.55, -0.35, -0.2, -0.08, 0}
	lambdaGrid            = []float64{0, 0.5, 1.2, 2.5, 5, 10, upper[2]}
)

// The subsample of ever-linked pairs.
const (
	subsamplePairs = 2048               // of each class and outcome
	subsampleFrom  = 4 * subsamplePairs // cases; with fewer, the four strata would keep them all
	exactNewLinks  = 256                // after so many, one stands for two; after as many again, for three; and so on
	// A search on a stand-in takes several times the evaluations, so it must have so many times fewer terms.
	minRefineRatio = 6
	// trustedError is the error, in nats, within which a subsample that predicted
	// the maximum is taken to have missed no other.
	trustedError = 1
)

// blockCases is how many cases make one core's task. It fixes the order of the sums.
const blockCases = 8192
