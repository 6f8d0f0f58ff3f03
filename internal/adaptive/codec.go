package adaptive

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/format"
)

// decoders read each format into today's Model. The first byte of a stored model is its
// format, and docs/adaptive.md gives the layouts.
var decoders = [...]func(data []byte) (*Model, error){
	format.AdaptivePositional: decodePositional,
	format.AdaptiveNamed:      decodeNamed,
}

var errDamaged = errors.New("the adaptive model is damaged")

// UnmarshalBinary reads what AppendBinary wrote, in this release or an earlier one.
func (m *Model) UnmarshalBinary(data []byte) error {
	if len(data) == 0 {
		return errDamaged
	}
	if err := format.Check(format.AdaptivePart, int(data[0])); err != nil {
		return err
	}
	decoded, err := decoders[data[0]](data)
	if err != nil {
		return err
	}
	*m = *decoded
	return nil
}

// AppendBinary appends the model in the newest format.
func (m *Model) AppendBinary(data []byte) ([]byte, error) {
	if len(m.features) == 0 {
		m = m.alignedTo(features.NewSet())
	}
	data = append(data, format.AdaptiveNamed)
	data = binary.LittleEndian.AppendUint16(data, uint16(len(m.features)))
	data = binary.LittleEndian.AppendUint16(data, uint16(m.mlp.Inputs))
	for _, id := range m.features {
		if len(id.Name) > math.MaxUint8 {
			return nil, fmt.Errorf("the name of the feature %q is too long", id.Name)
		}
		data = append(append(data, id.Version, uint8(len(id.Name))), id.Name...)
	}
	for _, list := range m.lists() {
		data = append(data, uint8(len(*list)))
	}
	for _, x := range m.numbers() {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(*x))
	}
	return data, nil
}

func decodeNamed(data []byte) (*Model, error) {
	const header = 5
	if len(data) < header {
		return nil, errDamaged
	}
	count, inputs := int(binary.LittleEndian.Uint16(data[1:])), int(binary.LittleEndian.Uint16(data[3:]))
	data = data[header:]
	var ids []features.ID
	for range count {
		if len(data) < 2 || len(data) < 2+int(data[1]) {
			return nil, errDamaged
		}
		end := 2 + int(data[1])
		ids, data = append(ids, features.ID{Name: string(data[2:end]), Version: data[0]}), data[end:]
	}
	if count == 0 || inputs > count {
		return nil, errDamaged
	}
	m := newModel(ids, inputs)
	for _, list := range m.lists() {
		if len(data) == 0 {
			return nil, errDamaged
		}
		*list, data = make([]float32, data[0]), data[1:]
	}
	return m, readNumbers(data, m.numbers())
}

// lists points to the parts of the records whose lengths a release may change.
func (m *Model) lists() (all []*[]float32) {
	for class := range m.classes {
		r := &m.classes[class].record
		all = append(all, &r.rates, &r.rateHedge.Regrets)
		for k := range r.stages {
			all = append(all, &r.stages[k].Regrets)
		}
	}
	return all
}

// numbers points to all that a model has learned, in the order of format.AdaptiveNamed.
func (m *Model) numbers() (all []*float32) {
	for class := range m.classes {
		c := &m.classes[class]
		all = appendPointers(all, c.regression.Centre[:len(m.features)])
		all = appendPointers(all, c.regression.Coefficients[:len(m.features)])
		b, r := &c.blend, &c.record
		for k := range b.calibrations {
			all = append(all, &b.calibrations[k].linearSlope, &b.calibrations[k].mlpSlope, &b.calibrations[k].intercept)
		}
		all = append(appendPointers(all, b.kept[:]), &b.baseline, &b.floor)
		all = append(all, &r.recent.linked, &r.recent.unlinked, &r.longRun.linked, &r.longRun.unlinked, &r.rate, &r.rateHedge.Gap)
		for k := range r.stages {
			all = append(all, &r.stages[k].Gap)
		}
	}
	for _, list := range m.lists() {
		all = appendPointers(all, *list)
	}
	return appendPointers(all, m.mlp.Parameters)
}

func appendPointers(pointers []*float32, numbers []float32) []*float32 {
	for i := range numbers {
		pointers = append(pointers, &numbers[i])
	}
	return pointers
}

// readNumbers reads all of data as finite little-endian float32. It skips a number whose pointer is nil.
func readNumbers(data []byte, into []*float32) error {
	if len(data) != 4*len(into) {
		return errDamaged
	}
	for i, pointer := range into {
		x := math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
		if math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) {
			return errDamaged
		}
		if pointer != nil {
			*pointer = x
		}
	}
	return nil
}
