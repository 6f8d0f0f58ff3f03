package table

// BlockReader is a Reader that can also cut many rows at once, on all cores.
type BlockReader interface {
	Reader
	// NextBlocks returns some of the rows that Next would, in order. They are valid until the next
	// call of either method. It may return none at any time: the end of the table, every
	// error and every row that needs care are left to Next.
	NextBlocks() []Block
}

// Block is the rows of consecutive lines.
type Block struct {
	FirstLine int
	cells     [][]byte
	ends      []int32 // of each row in cells
}

// Len returns the number of rows.
func (b *Block) Len() int { return len(b.ends) }

// Row returns the cells of a row.
func (b *Block) Row(i int) [][]byte {
	if i == 0 {
		return b.cells[:b.ends[0]:b.ends[0]]
	}
	return b.cells[b.ends[i-1]:b.ends[i]:b.ends[i]]
}

// Add appends a row. It retains the text of the cells, but not their list.
func (b *Block) Add(cells [][]byte) {
	for i := range cells { //nolint:staticcheck // faster than one append, for so few
		b.cells = append(b.cells, cells[i])
	}
	b.ends = append(b.ends, int32(len(b.cells)))
}

// Reset removes the rows, and keeps their room.
func (b *Block) Reset() { b.cells, b.ends = b.cells[:0], b.ends[:0] }
