package graph

// Adjacency holds each node's neighbours in compressed sparse rows.
type Adjacency struct {
	starts     []int32
	neighbours []int32
}

// NewAdjacency stores the pairs that list adds, keeping their order. It calls list twice.
func NewAdjacency(nodes int, list func(add func(from, to int32))) *Adjacency {
	starts := make([]int32, nodes+2)
	list(func(from, _ int32) { starts[from+2]++ })
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	neighbours := make([]int32, starts[nodes+1])
	list(func(from, to int32) {
		neighbours[starts[from+1]] = to
		starts[from+1]++
	})
	return &Adjacency{starts: starts[:nodes+1], neighbours: neighbours}
}

// Of returns a node's neighbours. The slice is the Adjacency's own.
func (a *Adjacency) Of(node int32) []int32 { return a.neighbours[a.starts[node]:a.starts[node+1]] }
