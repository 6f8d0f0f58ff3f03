package features

// sides finds the components in which every link so far has joined two sides, as
// buyers and products do. Geometry cannot tell those apart. It returns a number
// for each node: the same for all on one side of such a component, and 0 elsewhere.
func (n *neighbours) sides() []int32 {
	sides := make([]int32, len(n.starts)-1)
	visited := make([]bool, len(sides))
	var component []int32
	for root := range int32(len(sides)) {
		if visited[root] {
			continue
		}
		component, visited[root], sides[root] = append(component[:0], root), true, root+1
		twoSided := true
		for i := 0; i < len(component); i++ {
			node := component[i]
			for _, other := range n.of(node) {
				if !visited[other] {
					component, visited[other], sides[other] = append(component, other), true, -sides[node]
				}
				twoSided = twoSided && sides[other] != sides[node]
			}
		}
		if !twoSided || len(component) < minTwoSided {
			for _, node := range component {
				sides[node] = 0
			}
		}
	}
	return sides
}
