package horizon

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unsafe"

	"github.com/linkcast/linkcast/internal/adaptive/features"
)

// format is the first byte of a stored model. Then come the names and versions of the features, as a line
// of text, and the estimators by class and event, as little-endian float32 in the order of their fields.
const format = 1

// ModelBytes is the memory that a Model holds, and about what it takes when stored.
const ModelBytes = int64(unsafe.Sizeof(Model{}))

// ErrOtherFeatures says that a stored model was learned on other features than this release computes.
var ErrOtherFeatures = errors.New("the model of further horizons was learned on other features")

var errDamaged = errors.New("the model of further horizons is damaged")

// featureLine names the features, each with its present version.
var featureLine = func() string {
	set := features.NewSet()
	var names []string
	for _, column := range Select(set) {
		names = append(names, fmt.Sprintf("%s/%d", set[column].Name, set[column].Version))
	}
	return strings.Join(names, " ")
}()

// AppendBinary appends the model's stored form.
func (m *Model) AppendBinary(data []byte) ([]byte, error) {
	data = append(append(append(data, format), featureLine...), '\n')
	for _, numbers := range m.numbers() {
		for _, x := range numbers {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(x))
		}
	}
	return data, nil
}

// UnmarshalBinary reads what AppendBinary wrote. After ErrOtherFeatures the model is unchanged.
func (m *Model) UnmarshalBinary(data []byte) error {
	end := slices.Index(data, '\n')
	switch {
	case end < 1:
		return errDamaged
	case data[0] != format:
		return fmt.Errorf("the model of further horizons has format %d, which only a later release reads", data[0])
	case string(data[1:end]) != featureLine:
		return ErrOtherFeatures
	}
	data = data[end+1:]
	for _, numbers := range m.numbers() {
		if len(data) < 4*len(numbers) {
			return errDamaged
		}
		for i := range numbers {
			numbers[i], data = math.Float32frombits(binary.LittleEndian.Uint32(data)), data[4:]
			if x := float64(numbers[i]); math.IsNaN(x) || math.IsInf(x, 0) {
				return errDamaged
			}
		}
	}
	if len(data) > 0 {
		return errDamaged
	}
	return nil
}

// numbers returns all that the model holds, in place.
func (m *Model) numbers() (all [][]float32) {
	for class := range m.estimators {
		for i := range m.estimators[class] {
			e := &m.estimators[class][i]
			all = append(all, e.regression.coefficients[:], e.regression.information[:], e.recent[:], e.longRun[:], e.hedge.regrets[:], e.hedge.variance[:], e.blend[:])
		}
	}
	return all
}
