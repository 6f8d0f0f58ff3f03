package allpairs

import (
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/linkcast/linkcast/internal/blockio"
	"github.com/linkcast/linkcast/internal/engine"
)

var errOtherHistory = errors.New("the triangles are not those of this history")

// Encode writes the triangles, of which there must be some: their step, and then for each
// its nodes by slot, its table of initial C, and every row's presence and entries.
func (st *Stepper) Encode(w *blockio.Writer) {
	w.Int(st.served.revision.Step())
	st.served.encode(w)
	if st.paper != nil {
		st.paper.encode(w)
	}
}

func (t *triangle) encode(w *blockio.Writer) {
	w.Int(len(t.rows))
	for _, r := range t.rows {
		w.Int(int(r.node))
	}
	for _, x := range t.initialC {
		w.Float(x)
	}
	var buffer []byte
	for i, r := range t.rows {
		buffer = binary.LittleEndian.AppendUint64(buffer[:0], t.presence[i])
		buffer = appendFloats(appendFloats(buffer, r.odds), r.oneMinusC)
		_, _ = w.Write(buffer) // Close returns the error
	}
}

// DecodeStepper reads what Encode wrote as of h or of one of its earlier steps, from
// which the stepper then catches up. It refuses triangles of more than maxBytes.
func DecodeStepper(r *blockio.Reader, h *engine.History, maxBytes int64) (st Stepper, err error) {
	step := r.Int()
	if step < 1 || step > h.Step() {
		return Stepper{}, errors.Join(r.Err(), errOtherHistory)
	}
	var residency engine.Residency
	for f := range h.Frames(1, step) {
		residency.Admit(f.Step, f.Nodes)
	}
	if trianglesBytes(h.Settings(), len(residency.Residents())) > maxBytes {
		return Stepper{}, errors.New("the triangles take more memory than the step has")
	}
	st.served = &triangle{revision: h.RevisionAt(step), residency: residency}
	err = st.served.decode(r)
	if err == nil && h.Settings().FitsAsPaper() {
		st.paper = &triangle{revision: h.RevisionAt(step), residency: residency.Clone()}
		err = st.paper.decode(r)
	}
	return st, err
}

// decode fills in a triangle that has its residency and no rows.
func (t *triangle) decode(r *blockio.Reader) error {
	residents := t.residency.Residents()
	same := r.Int() == len(residents)
	for i := 0; same && i < len(residents); i++ {
		same = r.Int() == int(residents[i].Node)
	}
	if !same {
		return errors.Join(r.Err(), errOtherHistory)
	}
	for i := range t.initialC {
		t.initialC[i] = r.Float()
	}
	t.grow(func(engine.Resident) bool { return true })
	buffer := make([]byte, 8*len(residents))
	for i, entries := range t.rows {
		stored := buffer[:8+8*i]
		if _, err := io.ReadFull(r, stored); err != nil {
			return err
		}
		t.presence[i] = binary.LittleEndian.Uint64(stored)
		readFloats(entries.odds, stored[8:])
		readFloats(entries.oneMinusC, stored[8+4*i:])
	}
	return r.Err()
}

func appendFloats(to []byte, values []float32) []byte {
	for _, x := range values {
		to = binary.LittleEndian.AppendUint32(to, math.Float32bits(x))
	}
	return to
}

func readFloats(values []float32, from []byte) {
	for i := range values {
		values[i] = math.Float32frombits(binary.LittleEndian.Uint32(from[4*i : 4*i+4]))
	}
}
