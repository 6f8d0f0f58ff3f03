package graphio

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"
	"unicode"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/dialect"
)

// mercatorFile is a .inf_coord file as it stands.
type mercatorFile struct {
	parameters   map[string]float64
	ids          idTable
	kappa, theta []float64
	closed       bool // a comment follows the last row, so the file is not cut short
}

var parameterLine = regexp.MustCompile(`^\W*(beta|mu|radius_S1|radius_H2|nb\. vertices):\s*([^\s"]+)`)

// readMercator uses β, μ, radius_S1, κ and θ. The file's radial column can be
// negative or all zero, so r is derived from κ.
func readMercator(t *decode.Text, o *Options) (*graph.Embedding, error) {
	m := mercatorFile{parameters: map[string]float64{}}
	in, s := dialect.NewLines(t), dialect.Splitter{Separator: dialect.Blanks}
	var err error
	for line, ok := in.Next(); ok && err == nil; line, ok = in.Next() {
		err = m.readLine(line, in.Number, &s)
		if err != nil {
			err = fault.At(err, "line %d of the embedding", in.Number)
		}
	}
	if in.Err() != nil {
		return nil, in.Err()
	}
	if err != nil {
		return nil, err
	}
	if _, err := decodeIDs(&m.ids, t.Encoding, o); err != nil {
		return nil, err
	}
	return m.embedding()
}

func (m *mercatorFile) readLine(line []byte, number int, s *dialect.Splitter) error {
	line = dialect.TrimBlanks(line)
	if dialect.IsComment(line) && line[0] != '%' {
		m.closed = true
		if match := parameterLine.FindSubmatch(line); match != nil {
			m.parameters[string(match[1])], _ = celltext.Number(match[2]) // 0, and so refused, if it is no number
		}
		return nil
	}
	if s.Cut(line) && len(s.Fields) == 0 {
		return nil
	}
	if len(s.Fields) < 3 || len(s.Fields) > 4 {
		return fault.New(fault.Malformed, "malformed_embedding", "%.80q is not a row of a Mercator .inf_coord file, which has a vertex, kappa, theta and a radius", line)
	}
	kappa, isNumber := celltext.Number(s.Fields[1])
	if !isNumber || kappa <= 0 {
		return fault.New(fault.Invalid, "invalid_embedding", "kappa is %.40q; it must be a finite number above 0", s.Fields[1])
	}
	theta, isNumber := celltext.Number(s.Fields[2])
	if !isNumber {
		return fault.New(fault.Invalid, "invalid_embedding", "theta is %.40q; it must be a finite number", s.Fields[2])
	}
	i, err := m.ids.intern(s.Fields[0], false, number)
	if err != nil {
		return err
	}
	if int(i) < len(m.kappa) {
		return fault.New(fault.Invalid, "invalid_embedding", "node %.40q is on line %d too; keep one row", s.Fields[0], m.ids.lines[i])
	}
	m.kappa, m.theta, m.closed = append(m.kappa, kappa), append(m.theta, theta), false
	return nil
}

func (m *mercatorFile) embedding() (*graph.Embedding, error) {
	for _, name := range []string{"beta", "mu", "radius_S1"} {
		if value, given := m.parameters[name]; !given {
			return nil, fault.New(fault.Malformed, "malformed_embedding", "the embedding has no line \"#   - %s: …\"; give the whole .inf_coord file as Mercator wrote it, or JSON", name)
		} else if value <= 0 {
			return nil, fault.New(fault.Invalid, "invalid_embedding", "the embedding's %s must be a finite number above 0", name)
		}
	}
	if stated := m.parameters["nb. vertices"]; stated > float64(len(m.kappa)) && !m.closed {
		return nil, fault.New(fault.Malformed, "malformed_embedding", "the embedding has %d rows, but its header says %v vertices; if it is not cut short, correct that line", len(m.kappa), stated)
	}
	beta, logMu, logCircle := m.parameters["beta"], math.Log(m.parameters["mu"]), math.Log(m.parameters["radius_S1"])
	logScales, outermost := make([]float64, len(m.kappa)), 0.0
	for i, kappa := range m.kappa {
		logScales[i] = logCircle/2 - kappaExponent(beta)*(logMu/2+math.Log(kappa))
		outermost = max(outermost, logScales[i])
	}
	e := &graph.Embedding{Radius: m.parameters["radius_H2"], Temperature: 1 / beta, Nodes: make([]graph.Point, len(m.kappa))}
	if e.Radius <= 0 || e.Radius > 4*graph.MaxLogScale {
		e.Radius = 4*outermost + 2*math.Ln2 // puts the outermost node on the rim
	}
	for i, id := range m.ids.ids {
		e.Nodes[i] = graph.Point{ID: id, R: graph.RadialCoordinate(logScales[i], e.Radius), Theta: m.theta[i]}
	}
	return canonical(e)
}

func kappaExponent(beta float64) float64 { return 1 / min(beta, 1) }

// WriteMercator writes an embedding as a .inf_coord file, which ReadEmbedding
// reads back to within rounding. meanDegree, that of the graph, sets μ so that κ
// is near a node's expected degree; any value gives the same probabilities.
func WriteMercator(w io.Writer, e *graph.Embedding, meanDegree float64) error {
	beta, circle := 1/e.Temperature, float64(max(1, len(e.Nodes)))/(2*math.Pi)
	kappas, sum := make([]float64, len(e.Nodes)), 0.0
	for i, p := range e.Nodes {
		if strings.ContainsFunc(p.ID, unicode.IsControl) { // the format has no escapes, and a terminal would obey it
			return fault.New(fault.Invalid, "invalid_node_id", "Mercator's format cannot hold the id %.60q, which has a control character; use JSON", p.ID)
		}
		kappas[i] = math.Exp((math.Log(circle)/2 - graph.LogScale(p.R, e.Radius)) / kappaExponent(beta)) // √μ·κ
		sum += kappas[i]
	}
	rootMu := 1.0
	if sum > 0 && meanDegree > 0 {
		rootMu = sum / float64(len(kappas)) / meanDegree
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "# Embedding by linkcast, in Mercator's format\n#\n# Parameters\n")
	fmt.Fprintf(out, "#   - nb. vertices:      %d\n#   - beta:              %v\n#   - mu:                %v\n", len(e.Nodes), beta, rootMu*rootMu)
	fmt.Fprintf(out, "#   - radius_S1:         %v\n#   - radius_H2:         %v\n#\n", circle, e.Radius)
	fmt.Fprintf(out, "# %13s %23s %23s %23s\n", "Vertex", "Inf.Kappa", "Inf.Theta", "Inf.Hyp.Rad.")
	for i, p := range e.Nodes {
		fmt.Fprintf(out, "%15s %23v %23v %23v\n", quoteIfNeeded(p.ID), kappas[i]/rootMu, p.Theta, p.R)
	}
	return out.Flush()
}

func quoteIfNeeded(id string) string {
	if strings.ContainsFunc(id, unicode.IsSpace) || strings.HasPrefix(id, `"`) || dialect.IsComment([]byte(id+" ")) {
		return `"` + strings.ReplaceAll(id, `"`, `""`) + `"`
	}
	return id
}
