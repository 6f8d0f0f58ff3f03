package engine

import (
	"slices"

	"github.com/linkcast/linkcast/internal/blockio"
	"github.com/linkcast/linkcast/internal/graph"
)

// Encode writes the history, without its settings, as part of a checkpoint. A change
// to what it writes needs a new version of that format.
func (h *History) Encode(w *blockio.Writer) {
	w.Int(h.Step())
	for _, record := range h.steps {
		record.encode(w)
	}
	w.Int(h.Nodes())
	var runs []Run
	for node, trajectory := range h.trajectories {
		encodeTrajectory(w, trajectory)
		if h.settings.Bipartite {
			w.Int(int(h.sides[node].side))
			w.Int(int(h.sides[node].step))
		}
		row := h.links.row(int32(node))
		w.Int(len(row))
		for _, link := range row {
			w.Int(int(link.other))
			w.Float(link.gOld.g)
			w.Float(link.gOld.oneMinusG)
			runs = slices.AppendSeq(runs[:0], h.Runs(&link))
			w.Int(len(runs))
			for _, run := range slices.Backward(runs) {
				w.Int(int(run.First))
				w.Int(int(run.Last - run.First))
			}
		}
	}
	h.residency.encode(w)
}

// EncodedBytes is about the most that Encode writes.
func (h *History) EncodedBytes() int64 {
	return 33*int64(h.Step()) + 20*int64(h.Nodes()) + 17*int64(h.positions) + 26*int64(h.links.pairs) + 5*int64(len(h.runs))
}

// DecodeHistory reads what Encode wrote under the same settings, in time linear in its size.
func DecodeHistory(r *blockio.Reader, settings Settings) (*History, error) {
	h := NewHistory(settings)
	for range r.Int() {
		h.addRecord(decodeStepRecord(r))
	}
	nodes := r.Int()
	h.trajectories = make([][]Point, nodes)
	var block rowBlock
	for node := range int32(nodes) {
		h.trajectories[node] = decodeTrajectory(r)
		if settings.Bipartite {
			h.sides = append(h.sides, sideRecord{graph.Side(r.Int()), int32(r.Int())})
		}
		h.decodeRow(r, node, &block)
		if (node+1)%blockNodes == 0 || int(node+1) == nodes {
			h.links.addBlock(&block)
		}
		if err := r.Err(); err != nil {
			return nil, err
		}
		h.positions += len(h.trajectories[node])
		if int(h.latest(node).step) == h.Step() {
			h.present = append(h.present, node)
		}
	}
	h.residency.decode(r, nodes)
	if err := r.Err(); err != nil {
		return nil, err
	}
	h.groupedRuns = len(h.runs)
	h.seal()
	h.weighRuns()
	return h, nil
}

// decodeRow adds a node's row to the block that is being read.
func (h *History) decodeRow(r *blockio.Reader, node int32, block *rowBlock) {
	for range r.Int() {
		link := Link{other: int32(r.Int()), gOld: ewma{r.Float(), r.Float()}, earlier: noRun}
		for range r.Int() {
			first := int32(r.Int())
			h.addRun(&link, Run{first, first + int32(r.Int())})
		}
		if int(link.Latest.Last) == h.Step() {
			h.links.edges = append(h.links.edges, graph.Edge{U: node, V: link.other})
		}
		block.links = append(block.links, link)
	}
	block.starts[node%blockNodes+1] = int32(len(block.links))
}

// addBlock appends a copy of a block, whose last rows may be unset, and empties the original.
func (t *linkTable) addBlock(b *rowBlock) {
	for i := range blockNodes {
		b.starts[i+1] = max(b.starts[i+1], b.starts[i])
	}
	t.blocks = append(t.blocks, &rowBlock{b.starts, slices.Clone(b.links)})
	t.pairs += len(b.links)
	*b = rowBlock{links: b.links[:0]}
}

func (s *stepRecord) encode(w *blockio.Writer) {
	w.Float(s.temperature)
	if s.fit == nil {
		w.Int(0)
		return
	}
	w.Int(1)
	w.Float(s.fit.Omega1)
	w.Float(s.fit.Omega2)
	w.Float(s.fit.Lambda)
}

func decodeStepRecord(r *blockio.Reader) *stepRecord {
	s := &stepRecord{temperature: r.Float()}
	if r.Int() == 1 {
		s.fit = &Parameters{Omega1: r.Float(), Omega2: r.Float(), Lambda: r.Float()}
	}
	return s
}

func encodeTrajectory(w *blockio.Writer, trajectory []Point) {
	w.Int(len(trajectory))
	last := int32(0)
	for _, p := range trajectory {
		w.Int(int(p.step - last))
		w.Float(p.Scale)
		w.Float(p.Theta)
		last = p.step
	}
}

func decodeTrajectory(r *blockio.Reader) []Point {
	n := r.Int()
	trajectory := make([]Point, n, n+n/8) // with room to grow, or the next step would copy all of them
	last := int32(0)
	for i := range trajectory {
		last += int32(r.Int())
		trajectory[i] = Point{Scale: r.Float(), Theta: r.Float(), step: last}
	}
	return trajectory
}

func (r *Residency) encode(w *blockio.Writer) {
	w.Int(int(r.evictAfter))
	w.Int(r.peak)
	w.Int(len(r.residents))
	for _, resident := range r.residents {
		w.Int(int(resident.Node))
		w.Int(int(resident.Admitted))
		w.Int(int(resident.lastSeen))
	}
}

func (r *Residency) decode(in *blockio.Reader, nodes int) {
	r.evictAfter, r.peak, r.slotOf = int32(in.Int()), in.Int(), IndexByNode(nil, nodes)
	for slot := range int32(in.Int()) {
		resident := Resident{Node: int32(in.Int()), Admitted: int32(in.Int()), lastSeen: int32(in.Int())}
		r.residents, r.slotOf[resident.Node] = append(r.residents, resident), slot
	}
}

// Encode writes the baseline as part of a checkpoint.
func (b Baseline) Encode(w *blockio.Writer) {
	for _, class := range b {
		w.Float(class.Pairs)
		w.Float(class.Links)
	}
}

// DecodeBaseline reads what Baseline.Encode wrote.
func DecodeBaseline(r *blockio.Reader) (b Baseline) {
	for class := range b {
		b[class].Pairs, b[class].Links = r.Float(), r.Float()
	}
	return b
}
