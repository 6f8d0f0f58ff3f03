package baseline

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/format"
)

// Rates holds each class's probability.
type Rates [engine.Classes]float64

// RatesAt returns the baseline's forecasts of a target. known has seen the outcomes of that
// target at that horizon. Until it has seen any, the forecasts follow from those for the next
// step: with rates that differ from pair to pair, the odds of a link within h steps grow about h-fold.
func RatesAt(horizon int, t cohort.Target, known, next engine.Baseline) (rates Rates) {
	for class := range engine.Class(engine.Classes) {
		switch p := next.Probability(class); {
		case known != engine.Baseline{}:
			rates[class] = known.Probability(class)
		case t == cohort.Within:
			rates[class] = float64(horizon) * p / (1 + float64(horizon-1)*p)
		default:
			rates[class] = p
		}
	}
	return rates
}

// Predictions sets the rates against the counts of eligible pairs and their links.
func (r Rates) Predictions(counts engine.Counts) model.Predictions {
	var all []model.Prediction
	for class := range engine.Class(engine.Classes) {
		all = append(all,
			model.Prediction{Probability: r[class], Pairs: float64(counts[class].Links), Class: class, Linked: true},
			model.Prediction{Probability: r[class], Pairs: float64(counts[class].Pairs - counts[class].Links), Class: class})
	}
	return model.Predictions{All: slices.Values(all)}
}

// Part names the baseline's part of a step's state: a byte for the format, and then a record as little-endian float64.
const Part = "baseline"

// record is the faded counts of pairs and links: for the next step, and for each target at each of cohort.Horizons.
type record struct {
	Next    engine.Baseline
	Further [len(cohort.Horizons)][cohort.Targets]engine.Baseline
}

func (r *record) encode() ([]byte, error) {
	return binary.Append([]byte{format.BaselineCounts}, binary.LittleEndian, r)
}

var errDamaged = errors.New("the baseline's counts are damaged")

func (r *record) decode(data []byte) error {
	if len(data) == 0 {
		return errDamaged
	}
	if err := format.Check(format.BaselinePart, int(data[0])); err != nil {
		return err
	}
	if len(data) != 1+binary.Size(r) {
		return errDamaged
	}
	_, err := binary.Decode(data[1:], binary.LittleEndian, r)
	return err
}

// rates takes any horizon, though only those of cohort.Horizons have counts of their own.
func (r *record) rates(horizon int, t cohort.Target) Rates {
	var known engine.Baseline
	if i := slices.Index(cohort.Horizons[:], horizon); i >= 0 {
		known = r.Further[i][t]
	}
	return RatesAt(horizon, t, known, r.Next)
}
