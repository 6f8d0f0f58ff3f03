package graphio

import (
	"slices"

	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/parallel"
)

// blockEnds holds the nodes of a block's rows, by side, as far as they were known before the block was read. The others are noNode.
type blockEnds struct {
	nodes [2][]int32
	cells [][]byte // scratch
}

// readBlocks reads rows that were cut together. Looking their ids up is most of the work, and changes nothing,
// so it is done first, on all cores. The rows are then read in order, as any others.
func (f *file) readBlocks(blocks []table.Block) error {
	if len(blocks) == 0 {
		return nil
	}
	f.blockEnds = append(f.blockEnds, make([]blockEnds, max(len(blocks)-len(f.blockEnds), 0))...)
	parallel.For(len(blocks), func(i int) { f.findEnds(&blocks[i], &f.blockEnds[i]) })
	for i := range blocks {
		block, nodes := &blocks[i], f.blockEnds[i].nodes
		for row := range block.Len() {
			if err := f.take(block.Row(row), link{nodes[0][row], nodes[1][row]}, block.FirstLine+row); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *file) findEnds(block *table.Block, ends *blockEnds) {
	rows := block.Len()
	cells := slices.Grow(ends.cells[:0], rows)[:rows]
	for side, column := range [2]int{f.Source, f.Target} {
		for row := range cells {
			cells[row] = cellAt(block.Row(row), column)
		}
		ends.nodes[side] = slices.Grow(ends.nodes[side][:0], rows)[:rows]
		f.ids.findAll(cells, f.Bipartite && side == 1, ends.nodes[side])
	}
	ends.cells = cells
}
