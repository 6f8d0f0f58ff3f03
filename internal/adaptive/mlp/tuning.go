package mlp

// Units is the size of the hidden layer. Stored models depend on it.
const Units = 64

// How it is trained. Unless stated, these were chosen by backtests on public networks. Faster
// training fits common pairs a little better, but makes it far too sure of rare kinds.
const (
	initialScale       = 0.1  // about one over the root of the number of inputs
	batchRows          = 128  // examples behind one update
	maxBatches         = 160  // updates in one call of Train, which bounds its cost
	samplesPerResidual = 16.0 // examples shown for each unit of absolute residual in the newest batch
	learningRate       = 0.0005
	weightDecay        = 0.1
	maxGradient        = 10 // bounds one example's gradient, so that a rare extreme cannot upset the weights

	// Adam's decay rates (Kingma and Ba, 2015), the second shortened for runs of a few hundred updates.
	beta1, beta2 = 0.9, 0.99
	epsilon      = 1e-3
)

// tileRows is a part of a batch that stays in the first cache. It changes no result.
const tileRows = batchRows / 4
