package online

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"strings"
)

// ErrDamaged is the error for stored bytes that cannot be read.
var ErrDamaged = errors.New("a stored regression is damaged")

// Append appends some regressions on the same named features: the length of the
// names, the names joined by commas, and for each regression a byte that says
// whether it has learned, and if so its coefficients and curvature. Numbers are
// little-endian, in 4 bytes.
func Append(data []byte, features []string, regressions []Regression) []byte {
	names := strings.Join(features, ",")
	data = append(binary.LittleEndian.AppendUint32(data, uint32(len(names))), names...)
	for _, r := range regressions {
		data = append(data, byte(min(len(r.coefficients), 1)))
		data = AppendNumbers(AppendNumbers(data, r.coefficients), r.curvature)
	}
	return data
}

// Decode reads into regressions what Append wrote, and returns the bytes that
// follow. Features are matched by name: a new one starts at 0, so it changes no
// prediction, and one that is no longer listed is dropped.
func Decode(data []byte, features []string, regressions []Regression) (rest []byte, err error) {
	stored, data, err := cutNames(data)
	if err != nil {
		return nil, err
	}
	for i := range regressions {
		if len(data) == 0 {
			return nil, ErrDamaged
		}
		learned, n := data[0] != 0, len(stored)
		data, regressions[i] = data[1:], Regression{}
		if !learned {
			continue
		}
		if n+triangular(n, 0) > len(data)/4 {
			return nil, ErrDamaged
		}
		numbers := make([]float32, n+triangular(n, 0))
		data, err = DecodeNumbers(data, numbers)
		if err != nil {
			return nil, err
		}
		regressions[i] = Regression{numbers[:n], numbers[n:]}.reordered(stored, features)
	}
	return data, nil
}

// Retired reports whether what Append wrote has a feature that is no longer listed.
func Retired(data []byte, features []string) bool {
	stored, _, _ := cutNames(data)
	return slices.ContainsFunc(stored, func(name string) bool { return !slices.Contains(features, name) })
}

func cutNames(data []byte) (names []string, rest []byte, err error) {
	if len(data) < 4 || uint64(binary.LittleEndian.Uint32(data)) > uint64(len(data)-4) {
		return nil, nil, ErrDamaged
	}
	end := 4 + int(binary.LittleEndian.Uint32(data))
	return strings.Split(string(data[4:end]), ","), data[end:], nil
}

func (r Regression) reordered(from, to []string) Regression {
	next := Regression{make([]float32, len(to)), make([]float32, triangular(len(to), 0))}
	was := make([]int, len(to))
	for i, name := range to {
		was[i] = slices.Index(from, name)
		if was[i] < 0 {
			continue
		}
		next.coefficients[i] = r.coefficients[was[i]]
		for j := range i + 1 {
			if was[j] >= 0 {
				next.curvature[triangular(i, j)] = r.curvature[triangular(max(was[i], was[j]), min(was[i], was[j]))]
			}
		}
	}
	return next
}

// AppendNumbers appends numbers as little-endian float32.
func AppendNumbers(data []byte, numbers []float32) []byte {
	for _, x := range numbers {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(x))
	}
	return data
}

// DecodeNumbers fills numbers, which must all be finite, and returns the bytes that follow.
func DecodeNumbers(data []byte, numbers []float32) (rest []byte, err error) {
	if len(data) < 4*len(numbers) {
		return nil, ErrDamaged
	}
	for i := range numbers {
		numbers[i] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
		if x := float64(numbers[i]); math.IsNaN(x) || math.IsInf(x, 0) {
			return nil, ErrDamaged
		}
	}
	return data[4*len(numbers):], nil
}

// Bytes is the memory that a regression on so many features holds.
func Bytes(features int) int64 { return 4 * int64(features+triangular(features, 0)) }
