// Package adaptive learns, from past transitions only, a correction to the
// closed form. docs/adaptive.md describes the method. Like the engine it is pure
// computation, with the same result on any number of cores.
//
// A Census is what the model sees of a network at one step, and follows from its
// History alone. A Model is what has been learned; it is small, immutable and
// stored. A Forecaster is the two together. A Learner makes each Model from the
// one before it and from samples of recent transitions, which it caches.
package adaptive
