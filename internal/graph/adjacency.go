package graph

// Adjacency lists, for each node, the nodes filed under it, in two flat arrays.
type Adjacency struct {
	starts []int32
	others []int32
}

// NewAdjacency files what list adds, keeping its order. It calls list twice.
func NewAdjacency(nodes int, list func(add func(from, to int32))) *Adjacency {
	starts := make([]int32, nodes+2)
	list(func(from, _ int32) { starts[from+2]++ })
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	others := make([]int32, starts[nodes+1])
	list(func(from, to int32) {
		others[starts[from+1]] = to
		starts[from+1]++
	})
	return &Adjacency{starts: starts[:nodes+1], others: others}
}

// Of returns the nodes filed under one. The slice is the Adjacency's own.
func (a *Adjacency) Of(node int32) []int32 { return a.others[a.starts[node]:a.starts[node+1]] }
