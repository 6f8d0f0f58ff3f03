package forecast

// Default settings. docs/accuracy.md compares them with others on public networks.
const (
	defaultEWMABeta  = 0.3  // weight of the newest step in a pair's geometry
	paperEWMABeta    = 0.01 // the same with the paper's fit; the paper's own value
	defaultSmoothing = 0.25 // weight of the newest fit in the served parameters
)

// How past snapshots enter an embedding. Chosen by skill on the public networks; see docs/embedding.md.
const (
	minNewestWeight = 0.3  // of the newest snapshot, when no link lasts
	minLinkWeight   = 0.02 // below which a past link is left out
)

// How a snapshot's anomaly score is found. Chosen so that, on the public networks, most
// halved snapshots are flagged and under a tenth of the true ones are; a test holds both.
const (
	recentSteps    = 60   // steps that are remembered: enough to find a day in hourly steps
	residualWindow = 12   // steps whose residuals make up the usual residual
	minStepsBefore = 2    // earlier steps without which nothing is scored
	surprisingAt   = 3.0  // robust standard deviations
	minCountSpread = 0.07 // least standard deviation of the logarithm of a count of links or nodes
	minLossSpread  = 0.4  // the same for the log loss, which varies far more
	trendWindow    = 8    // steps whose changes make up the trend
	levelWindow    = 5    // steps whose median is the level: a majority of them outlasts a weekend
	longWindow     = 13   // the same for a holiday of up to six steps
)

// madToDeviation turns the median absolute deviation of a normal variable into its standard deviation.
const madToDeviation = 1.4826

// Feedback on the density of a two-sided embedding; see docs/embedding.md. Of the
// gains 0.5 and 1, the first had the better mean skill on five two-sided series.
const (
	densityGain       = 0.5 // of one step's ln(expected/observed)
	densityDecay      = 0.8 // of the offset at each step, close to that of the geometry's EWMA
	maxLogChiOffset   = 2.3 // a factor of ten either way
	densityPriorLinks = 10  // added to both counts, so that a few links say little
)

// When repeating a snapshot counts as a network's habit. One repeat may be the very
// mistake that is warned of, and so may a few in a long history.
const (
	habitRepeats = 2   // least repeats among the recent steps
	habitShare   = 0.1 // and their least share of those steps
)

// FirstFairStep is the first step whose scores mean much. Before it the baseline
// has seen one transition at most, which flatters any model.
const FirstFairStep = 4

// How a model's standing against the baseline is judged.
const (
	standingMinSteps = 3     // fewer could be one bad step
	losingBelow      = -0.01 // skill; closer to 0 is a tie
)

// minDirectionReason is the least effect, in log odds, for which a learned direction is given as a reason: about 5% of a small probability.
const minDirectionReason = 0.05
