package mrr

// MaxNegatives is the most that a link is ranked against. It is the UTG protocol's number.
const MaxNegatives = 1000

// The shares of the snapshots after which the UTG protocol ends training, and validation.
const (
	trainingShare   = 0.70
	validationShare = 0.85
)

// edgeBankShare is the length of EdgeBank's window, as a share of the training period.
const edgeBankShare = 0.15
