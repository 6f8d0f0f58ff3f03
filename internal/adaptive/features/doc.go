// Package features describes pairs of nodes by numbers that a learner can use.
//
// A State is what is known of a network at one step. It follows from the engine's
// History alone, so a past step's features can always be computed again. Its Set
// lists the features by name and version, which is how a stored model refers to them.
//
//	state := features.NewState(history)
//	x := make([]float32, state.Set().Width())
//	state.Describe(x, pair, history.Link(pair), history.Terms(pair))
//
// Most features are logarithms of counts, so all have about one scale. An age is
// a number of steps before the newest, and a node's neighbours are all the nodes
// to which it has ever linked.
package features
