package online

const (
	// tolerance ends Newton's method once an iteration gains less, in units of the
	// loss. It is well below what one example's outcome is worth.
	tolerance = 0.2
	// These end a line search after ten halvings, or six doublings.
	shortestStep = 1e-3
	longestStep  = 64
	// damping is added to the Hessian's diagonal, as a share of it, to outweigh the rounding to float32.
	damping = 1e-5
	// tile is how many examples enter the Hessian at a time; their columns then stay in the processor's cache.
	tile = 128
)
