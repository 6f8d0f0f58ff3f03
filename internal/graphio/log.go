package graphio

import (
	"io"
	"sort"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/graphio/roles"
)

// link is a row's two ends, which may be the same node. One that has noNode for an end only marks the other present.
type link struct{ source, target int32 }

const noNode = -1

// log holds the rows of all files, in the order read. A row of a file
// becomes one here for each of its links, and two for a link that has an interval.
type log struct {
	*stages
	reading Reading
	single  bool // the caller wants one snapshot
	named   bool // there are several files, so notes name theirs

	index   map[string]int32 // of nodes; nil while there is one file, whose own table has done the work
	nodes   []string         // two spellings of an id may each have a place until sortNodes
	links   []link
	weights []float64 // of each link, if the snapshots have weights
	marks   []mark    // of each link; it ends after the last one that is no event
	ends    []int     // len(links) after each file

	// For each link, where steps come from a column:
	lines []int32
	steps []int64
	times *dates.Column

	removals     int // rows that remove a link
	totalWeight  float64
	unread       unreadTimes   // of a log that is read without a window
	signs        signs         // of settings that would suit the files
	stepsAsTimes func() string // spells the options that read a step column as times
}

func newLog(o Options) (*log, error) {
	s, err := newStages(&o)
	if err != nil {
		return nil, err
	}
	return &log{
		stages: s, times: s.calendar.NewColumn(),
		reading: Reading{StepsFrom: FromFiles, Notes: []string{}},
	}, nil
}

// read adds a file. If it may be a list of nodes among files of edges and is one, it is left out, and read reports false.
func (l *log) read(name string, r io.Reader, mayListNodes bool) (bool, error) {
	if l.index == nil && len(l.ends) > 0 {
		l.index = make(map[string]int32, len(l.nodes))
		for i, id := range l.nodes {
			l.index[id] = int32(i)
		}
	}
	text, t, err := l.open(r)
	if err != nil {
		return false, err
	}
	if mayListNodes && listsNodes(name, t) {
		l.reading.Corrected = true
		l.reading.note("%q was taken for a list of nodes and passed over; if it holds edges, give %s", name, l.options.With("legacy", "true"))
		return false, nil
	}
	f := &file{Table: t, options: l.options, log: l, name: name}
	if err := f.read(text); err != nil {
		return false, err
	}
	if f.Time != roles.None && l.times.Heading == "" {
		l.times.Heading = f.Heading(f.Time)
	}
	l.ends = append(l.ends, len(l.links))
	return true, nil
}

func (l *log) add(row link, weight float64, m mark) error {
	if l.single && len(l.links) == graph.MaxEdges {
		return tooManyEdges()
	}
	if m != event {
		l.marks = append(append(l.marks, make([]mark, len(l.links)-len(l.marks))...), m)
	}
	l.links = graph.Append(l.links, row)
	if !l.options.Kind.Weighted {
		return nil
	}
	l.weights, l.totalWeight = graph.Append(l.weights, weight), l.totalWeight+weight
	if l.totalWeight > maxTotalWeight {
		return fault.New(fault.Invalid, "invalid_weight", "the weights add up to more than %.0e; give them in a larger unit", maxTotalWeight)
	}
	return nil
}

func tooManyEdges() error {
	return fault.New(fault.TooLarge, "too_many_edges", "a snapshot may have at most %d edges", graph.MaxEdges)
}

// weight returns the weight of a link, or 0 if the snapshots have none.
func (l *log) weight(row int) float64 {
	if l.weights == nil {
		return 0
	}
	return l.weights[row]
}

// at puts the place of a row in front of an error.
func (l *log) at(row int, err error) error {
	if len(l.lines) == len(l.links) {
		err = fault.At(err, "line %d", l.lines[row])
	}
	return inFile(l.reading.Files[sort.SearchInts(l.ends, row+1)].Name, err)
}
