// Package engine is the closed-form model of docs/model.md as pure computation:
// no I/O, no clock, and the same result on any number of cores.
//
// A History is the immutable record of a network: each node's trajectory, each
// pair's links, and the parameters served. It takes O(N·t + E) memory, and any
// pair's forecast follows from it by replaying one recurrence in O(t).
//
// A Stepper adds a step. To score and fit it must visit every pair, so it keeps
// that same recurrence's state for all pairs in a float32 triangle or, where
// that would not fit, replays a weighted sample.
package engine
