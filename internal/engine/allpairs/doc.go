// Package allpairs takes a network through one step: it scores the last forecasts
// and fits the parameters on all eligible pairs, and then extends the history.
//
// Nearly all of those pairs have never linked. Their state follows from the
// history, but replaying each at every step would cost O(N²·t). So a Stepper
// caches it in a float32 triangle, which one vectorised pass reads, summarises and
// advances. Where the triangle would not fit, a weighted sample of pairs is
// replayed instead. Either way the fit gets a few thousand cells in place of pairs.
package allpairs
