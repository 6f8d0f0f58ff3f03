package verdict

// Window is how many of the newest steps are judged: about half a year of weeks.
const Window = 20

// Rules of thumb. They choose words, and change no figure.
const (
	minSteps         = 5       // a coin falls the same way so often in a row once in 32 tries
	minLinks         = 50      // in all; a count of 50 varies by 14%
	trimmedShare     = 0.15    // of the steps, at each end: 3 of 20, which is fewer than the weekends among 20 days
	steadyShare      = 2.0 / 3 // of the steps must agree with a finding
	usefulSkill      = 0.05    // below it, the gain over the baseline is of little use
	toleratedRatio   = 1.25    // between expected and observed links
	toleratedScatter = 2       // the same, where the misses go both ways
	chanceDeviations = 3       // of a Poisson count, within which a miss may be chance
)
