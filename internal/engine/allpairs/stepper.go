// Package allpairs takes a network through one step: it scores and fits on all pairs of nodes.
package allpairs

import "github.com/linkcast/linkcast/internal/engine"

// These are about to move here from engine.
type (
	// Stepper scores, fits and adds steps.
	Stepper = engine.Stepper
	// Options tune one step.
	Options = engine.Options
	// Result is what a step computed.
	Result = engine.Result
)

// StepBytes estimates the memory that a step takes while it runs, triangles apart.
func StepBytes(nodes, everLinked int) int64 { return engine.StepBytes(nodes, everLinked) }

// TriangleBytes is the memory that a Stepper takes to add a step with the given nodes exactly.
func TriangleBytes(h *engine.History, coming []int32) int64 { return h.TriangleBytes(coming) }
