package store

import (
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/period"
)

// The codes of an intake's warnings.
const (
	WarnReading   = "reading" // a note on how the file was read
	WarnEmptyFile = "empty_file"
	WarnCutShort  = "cut_short"
)

// Intake is what was noticed while a snapshot was read.
type Intake struct {
	Dropped  graph.Dropped
	Directed bool // so an edge was not dropped as a repeat of its reverse
	Warnings []forecast.Warning
	Period   period.Period // stored in columns of its own
}

type storedIntake struct {
	Dropped  storedDropped   `json:"dropped"`
	Directed bool            `json:"directed,omitempty"`
	Warnings []storedWarning `json:"warnings,omitempty"`
}

type storedDropped struct {
	SelfLoops   int `json:"self_loops"`
	Repeats     int `json:"repeats"`
	ZeroWeights int `json:"zero_weights,omitempty"`
}

func storeIntake(i Intake) storedIntake {
	return storedIntake{Dropped: storedDropped(i.Dropped), Directed: i.Directed, Warnings: storeWarnings(i.Warnings)}
}

func (i storedIntake) read() Intake {
	return Intake{Dropped: graph.Dropped(i.Dropped), Directed: i.Directed, Warnings: readWarnings(i.Warnings)}
}
