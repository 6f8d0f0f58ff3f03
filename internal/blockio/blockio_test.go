package blockio

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"testing"
	"testing/iotest"
)

const values = 20_000 // enough for several blocks

var text = bytes.Repeat([]byte("linkcast"), maxBlockBytes/4)

func written(t *testing.T) []byte {
	t.Helper()
	var out bytes.Buffer
	w := NewWriter(&out)
	w.Bytes(text)
	for i := range values {
		w.Int(i * i)
		w.Float(math.Sqrt(float64(i)))
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// read fails the test if any value is wrong before an error shows.
func read(t *testing.T, in io.Reader, count int) error {
	t.Helper()
	r := NewReader(in)
	if got := r.Bytes(); r.Err() == nil && !bytes.Equal(got, text) {
		t.Fatal("the text is wrong")
	}
	for i := range count {
		if n, x := r.Int(), r.Float(); r.Err() == nil && (n != i*i || x != math.Sqrt(float64(i))) {
			t.Fatalf("value %d is %d and %v", i, n, x)
		}
	}
	return r.Close()
}

func TestValuesComeBack(t *testing.T) {
	t.Parallel()
	if err := read(t, iotest.HalfReader(bytes.NewReader(written(t))), values); err != nil {
		t.Fatal(err)
	}
}

func TestDamageIsFoundBeforeAWrongValueIsRead(t *testing.T) {
	t.Parallel()
	data, block := written(t), headerBytes+maxBlockBytes
	damaged := [][]byte{nil, data[:block], data[:len(data)-headerBytes], data[:len(data)-1], slices.Concat(data[:block], data[2*block:])}
	for _, at := range []int{0, 2, 5, 9, block + 1, len(data) / 2, len(data) - 9, len(data) - 8, len(data) - 1} {
		flipped := slices.Clone(data)
		flipped[at] ^= 4
		damaged = append(damaged, flipped)
	}
	for i, data := range damaged {
		if err := read(t, bytes.NewReader(data), values); !errors.Is(err, ErrDamaged) {
			t.Errorf("case %d: the error is %v", i, err)
		}
	}
	for _, count := range []int{values - 1, values + 1} {
		if err := read(t, bytes.NewReader(data), count); !errors.Is(err, ErrDamaged) {
			t.Errorf("reading %d values: the error is %v", count, err)
		}
	}
}

func TestErrorsOfTheUnderlyingStreamAreKept(t *testing.T) {
	t.Parallel()
	if err := read(t, iotest.ErrReader(io.ErrClosedPipe), values); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("reading: the error is %v", err)
	}
	in, out := io.Pipe()
	in.Close()
	w := NewWriter(out)
	w.Bytes(text)
	if err := w.Close(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("writing: the error is %v", err)
	}
}
