// Package engine is the closed-form model of F. Papadopoulos, "Temporal
// connection probabilities in real networks", and the history of a network that
// the model needs. It does no I/O, reads no clock, and gives the same result on
// any number of cores.
//
// A History is immutable. It holds each node's trajectory, each pair's runs of
// links and the parameters of every step, in O(N·t + E) memory. Any pair's
// forecast follows from it in O(t):
//
//	h := engine.NewHistory(settings).Extend(frame, nil)
//	p := h.Parameters().Probability(h.Terms(pair))
//
// Package allpairs scores and fits a new step on all pairs, and package fit
// maximises the likelihood for it.
//
// # The paper's equations
//
// All are in equations.go. A letter names an appendix.
//
//	(1)   e^d, for p_geom = 1/(1 + e^d)   ExpDistance, Separation
//	(2)   P, in its two branches          Parameters.Probability
//	(3)   Φ and its weights w             History.phi, ageWeight
//	(4)   p_pred and α                    Pred, Parameters.InverseAlpha
//	(6)   the smoothed p_geom             Terms.PGeom
//	(7)   the recursion for C             AdvanceC
//	(D1)  the EWMA of p_geom              newEWMA, ewma.add
//	(D2)  the effective distance          Terms.EffectiveDistance
//	(G1)  a term of the log-likelihood    LogLoss; fit.Maximise maximises the sum
//	(G5)  the memory horizon              Parameters.MemoryHorizon
//
// Recurrence.Replay applies (D1) and (7) to one pair, step by step.
//
// # Departures from the paper
//
// docs/model.md gives the reason for each.
//
//   - The fit takes the terms that were served, not the geometry of the step that
//     it explains. Settings.PaperFit restores the paper's way.
//   - The likelihood is maximised by Gauss–Newton steps on summaries of the pairs,
//     not by simulated annealing, and successive fits are smoothed.
//   - Never-linked pairs take p_geom at max(T, 1), where the paper has T = 1.
//   - ω2 moves with every fit, so C can lie below it. The factor 1 − ω2/C then stops at 0.
//   - The branch of (2) follows the pair's history, not a Φ that has underflowed.
//   - P stays within [1e-12, 1 − 1e-12], and Δθ is at least 1e-9.
//   - Two nodes that were never present together get Δθ = π/2 and C = 1.
//   - In a bipartite network only pairs across the sides exist.
package engine
