// Package adaptive learns, from past transitions only, a correction to the
// closed form. docs/adaptive.md describes the method. Like the engine it is pure
// computation, with the same result on any number of cores.
//
// A pair's forecast passes through five stages:
//
//	features   its description, by named numbers that follow from the History
//	logistic   a ridge regression for each class of pairs, which says which of them link
//	mlp        a hidden layer, for what the regression leaves
//	rate.go    a forecast of how many of the class link, which sets the intercept
//	blend.go   a mixture with the baseline and the closed form, weighted by how each has fared
//
// A Model is what has been learned; it is small, immutable and stored. A Forecaster
// is a Model with the features.State of the same step. A Learner makes each Model
// from the one before it and from samples of recent transitions, which it caches.
package adaptive
