package horizon

import (
	"errors"
	"unsafe"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/format"
	"github.com/linkcast/linkcast/internal/online"
)

// A stored model is a byte for its format, then its regressions as package online stores
// them, and then each estimator's other numbers. Both lists go by class, and within it by event.

// ModelBytes is the memory that a Model holds, and about what it takes when stored.
var ModelBytes = int64(unsafe.Sizeof(Model{})) + int64(numEstimators)*online.Bytes(columns)

const numEstimators = engine.Classes * len(events)

var errDamaged = errors.New("the model of further horizons is damaged")

// Encode returns the model's stored form.
func (m *Model) Encode() []byte {
	var regressions []online.Regression
	for _, e := range m.all() {
		regressions = append(regressions, e.regression)
	}
	data := online.Append([]byte{format.HorizonEstimators}, columnNames, regressions)
	for _, e := range m.all() {
		for _, numbers := range e.numbers() {
			data = online.AppendNumbers(data, numbers)
		}
	}
	return data
}

// Decode reads what Encode wrote. A feature that has been added since starts at 0. retired
// says that the model was learned with one that no longer exists, and so is not whole.
func Decode(data []byte) (m *Model, retired bool, err error) {
	if len(data) == 0 {
		return nil, false, errDamaged
	}
	if err := format.Check(format.HorizonsPart, int(data[0])); err != nil {
		return nil, false, err
	}
	var regressions [numEstimators]online.Regression
	rest, err := online.Decode(data[1:], columnNames, regressions[:])
	if err != nil {
		return nil, false, errDamaged
	}
	m = new(Model)
	for i, e := range m.all() {
		e.regression = regressions[i]
		for _, numbers := range e.numbers() {
			rest, err = online.DecodeNumbers(rest, numbers)
			if err != nil {
				return nil, false, errDamaged
			}
		}
	}
	if len(rest) > 0 {
		return nil, false, errDamaged
	}
	return m, online.Retired(data[1:], columnNames), nil
}

func (m *Model) all() (all []*estimator) {
	for class := range m.estimators {
		for i := range m.estimators[class] {
			all = append(all, &m.estimators[class][i])
		}
	}
	return all
}

// numbers returns, in place, all that an estimator holds besides its regression.
func (e *estimator) numbers() [][]float32 {
	return [][]float32{e.recent[:], e.longRun[:], e.record.regrets[:], e.record.gap[:], e.blend[:]}
}
