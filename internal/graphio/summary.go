package graphio

import "github.com/linkcast/linkcast/internal/graph"

// Summary describes a series as a whole.
type Summary struct {
	Steps      int           `json:"steps"`
	FirstLabel string        `json:"first_label"`
	LastLabel  string        `json:"last_label"`
	Nodes      int           `json:"nodes"`     // distinct, over all steps
	MinEdges   int           `json:"min_edges"` // in a step
	MaxEdges   int           `json:"max_edges"`
	Dropped    graph.Dropped `json:"dropped"`
	CutShort   bool          `json:"cut_short"` // of the last step
	// NodesComeAndGo suggests the setting keep_nodes: between one step and the
	// next most nodes arrive or leave, or absences are common and most nodes have one.
	NodesComeAndGo bool `json:"nodes_come_and_go"`
}

// commonAbsence is the share of the nodes at a step that are back from an absence, from which absences count as common.
const commonAbsence = 0.05

// Summary passes over the series once.
func (s *Series) Summary() Summary {
	last := s.steps[len(s.steps)-1]
	sum := Summary{Steps: len(s.steps), FirstLabel: s.steps[0].label, LastLabel: last.label, CutShort: last.cutShort, MinEdges: graph.MaxEdges}
	lastSeen, returned := make([]int, len(s.nodes)), make([]bool, len(s.nodes))
	var step, previous, stays, moves, returns, returners int
	for rows, links := range s.links() {
		keys := links.keys
		sum.Dropped.SelfLoops += rows.dropped.SelfLoops
		sum.Dropped.Repeats += rows.dropped.Repeats
		if len(keys) > 0 {
			step++ // an empty step says nothing about any one node
		}
		edges, present, stayed := 0, 0, 0
		for _, k := range keys {
			u, v := k.ends()
			if u != v {
				edges++
			}
			for _, node := range [2]int32{u, v} {
				switch lastSeen[node] {
				case step:
					continue
				case 0:
					sum.Nodes++
				case step - 1:
					stayed++
				default:
					returns++
					if !returned[node] {
						returned[node] = true
						returners++
					}
				}
				lastSeen[node] = step
				present++
			}
		}
		sum.MinEdges, sum.MaxEdges = min(sum.MinEdges, edges), max(sum.MaxEdges, edges)
		if present > 0 {
			if step > 1 {
				stays, moves = stays+stayed, moves+previous+present-2*stayed
			}
			previous = present
		}
	}
	sum.NodesComeAndGo = !s.cumulative && (moves > stays || 2*returners > sum.Nodes && float64(returns) > commonAbsence*float64(stays+returns))
	return sum
}
