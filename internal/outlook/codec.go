package outlook

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/format"
	"github.com/linkcast/linkcast/internal/online"
)

// A model's outlook is one part of a step's state. It holds its version and the number of tallies
// as a byte each, the tallies as little-endian float32, and the regression as package online writes it.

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
	to[part(name)] = online.Append(data, featureNames, []online.Regression{f.activity.regression})
}

func (l *learned) decode(data []byte) error {
	if len(data) < 2 {
		return errDamaged
	}
	if err := format.Check(format.OutlookPart, int(data[0])); err != nil {
		return err
	}
	l.record = make([]tally, data[1])
	read, err := binary.Decode(data[2:], binary.LittleEndian, l.record)
	if err != nil || slices.ContainsFunc(l.record, tally.damaged) {
		return errDamaged
	}
	regressions := make([]online.Regression, 1)
	rest, err := online.Decode(data[2+read:], featureNames, regressions)
	if err != nil {
		return fmt.Errorf("%w: %w", errDamaged, err)
	}
	if len(rest) > 0 {
		return errDamaged
	}
	l.activity.regression = regressions[0]
	return nil
}

func (t tally) damaged() bool {
	const most = 1 << 62 // links
	return slices.ContainsFunc(slices.Concat(t.Expected[:], t.Observed[:]), func(n float32) bool { return !(n >= 0 && n < most) })
}
