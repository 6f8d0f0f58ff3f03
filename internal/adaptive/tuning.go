package adaptive

// How the model learns. One set serves every network. These may change between
// releases; what a stored Model's weights mean (inputs.go) may not.

// What is learned from.
const (
	syllabus    = 24    // transitions
	lessonDecay = 0.93  // weight of a transition, relative to the next
	lessonRows  = 3000  // most links, and most other ever-linked pairs, kept of a class in one transition
	lessonDraws = 5000  // most never-linked pairs drawn for one transition
	workingRows = 20000 // most rows of a class in one fit
)

// Precisions (one over the variance) of the priors that an unknown is 0.
const (
	ridge           = 25.0  // of a slope
	closedFormRidge = 3.0   // of the slope in the closed form's own log odds
	networkRidge    = 100.0 // of a slope in the whole network's inputs, which have one value a step
	constantRidge   = 0.1
	levelRidge      = 15.0 // of a usual step's level
	lullRidge       = 0.5  // of a lull's
)

// How the coming step's level is forecast.
const (
	levelDecay = 0.75 // weight of a usual step, relative to the next
	levelPrior = 0.3  // weight of the long-run level, relative to the newest step's
	lullsLast  = 0.4  // chance that a lull goes on, until the network has shown its own
)

// How the hidden layer is trained.
const (
	batchRows    = 128  // rows behind one update
	mostBatches  = 300  // updates in one step
	rehearsals   = 16.0 // rows shown for each unit of the linear fit's misses in the newest transition
	learningRate = 0.0005
	weightDecay  = 0.1
)

// How the blend is judged.
const (
	recordDecay  = 0.9  // weight of a transition, relative to the next
	mostEvidence = 12.0 // nats by which one transition can part the best blend from the worst
)
