package adaptive

// How the model learns. One set serves every network. These may change between
// releases; what a stored Model's weights mean (inputs.go) may not.
const (
	syllabus     = 24    // transitions that are learned from
	lessonDecay  = 0.9   // weight of a transition, relative to the next
	lessonRows   = 1500  // most links, and most other pairs, kept of a class in one transition
	lessonDraws  = 5000  // most never-linked pairs drawn for one transition
	workingRows  = 16000 // most rows of a class in one fit
	ridge        = 10.0  // precision of the prior that each input changes nothing
	levelRidge   = 10.0  // precision of the prior that a step's level is the usual one
	levelDecay   = 0.6   // weight of a step in the coming level, relative to the next
	recordDecay  = 0.8   // weight of a step in the blend's record, relative to the next
	batchRows    = 128   // rows behind one update of the network
	mostBatches  = 300   // updates of the network in one step
	rehearsals   = 8.0   // rows shown to the network for each unit of surprise in the newest transition
	learningRate = 0.002
	weightDecay  = 0.1
)
