package outlook

import (
	"errors"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/hedge"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/format"
	"github.com/linkcast/linkcast/internal/online"
)

// A model's outlook is one part of a step's state. It holds its version and the number of tallies
// as a byte each, the tallies and each group's storedHedge as little-endian float32, and the regressions as package online writes them.

// storedHedge is the gap, and then the regrets.
type storedHedge [1 + len(rateShares)]float32

func part(name model.Name) string { return "outlook." + string(name) }

var errDamaged = errors.New("the record of the outlook is damaged")

// Open returns a model's forecaster from what Save stored. Without that, as at
// a step of the first release, it starts with an empty record.
func Open(name model.Name, source Source, stored model.State) (*Forecaster, error) {
	var l learned
	if data, found := stored[part(name)]; found {
		if err := l.decode(data); err != nil {
			return nil, err
		}
	}
	return newForecaster(l, source), nil
}

// Save adds what the forecaster has learned to a step's state.
func (f *Forecaster) Save(name model.Name, to model.State) {
	data := []byte{format.OutlookRecord, byte(len(f.record))}
	for _, t := range f.record {
		data = online.AppendNumbers(online.AppendNumbers(data, t.Expected[:]), t.Observed[:])
	}
	var regressions [groups]online.Regression
	for i, g := range f.groups {
		var mixtures storedHedge
		copy(mixtures[1:], g.mixtures.Regrets)
		mixtures[0] = g.mixtures.Gap
		data, regressions[i] = online.AppendNumbers(data, mixtures[:]), g.regression
	}
	to[part(name)] = online.Append(data, featureNames[:], regressions[:])
}

func (l *learned) decode(data []byte) error {
	if len(data) < 2 {
		return errDamaged
	}
	if err := format.Check(format.OutlookPart, int(data[0])); err != nil {
		return err
	}
	l.record = make([]tally, data[1])
	rest := data[2:]
	for i := range l.record {
		rest = decodeSums(rest, l.record[i].Expected[:])
		rest = decodeSums(rest, l.record[i].Observed[:])
	}
	for i := range l.groups {
		var mixtures storedHedge
		rest = decodeSums(rest, mixtures[:])
		l.groups[i].mixtures = hedge.Hedge{Gap: mixtures[0], Regrets: mixtures[1:]}
	}
	var regressions [groups]online.Regression
	rest, err := online.Decode(rest, featureNames[:], regressions[:])
	if err != nil || len(rest) > 0 {
		return errDamaged
	}
	for i, regression := range regressions {
		l.groups[i].regression = regression
	}
	return nil
}

// decodeSums fills sums and returns the bytes that follow. If they are damaged it returns none, so that what is read next fails.
func decodeSums(data []byte, sums []float32) (rest []byte) {
	rest, err := online.DecodeNumbers(data, sums)
	if err != nil || slices.Min(sums) < 0 {
		return nil
	}
	return rest
}
