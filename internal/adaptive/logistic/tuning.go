package logistic

// These trade time against the precision of a fit. They were set where a backtest's
// skill stopped changing in the third decimal place.
const (
	maxIterations = 12
	minGain       = 1 // nats; Newton's method stops when an iteration gains less

	// A design has at most minRows + rowsPerResidual × the sum of the absolute residuals,
	// so that sampling adds about an eighth to the variance that the outcomes cause.
	minRows         = 1500
	rowsPerResidual = 8.0

	hessianRows = 2000 // about the most rows behind a Hessian

	// uniformShare is the part of a subsample that ignores the residuals. It keeps
	// every weight bounded, however wrong the last fit is.
	uniformShare = 0.2
)

// Lookahead is how many examples are worked on in about the time that one takes to come from memory.
const Lookahead = 8
