package dialect

import (
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/parallel"
)

const (
	// blockBytes is the text of one task, whose cells then fit the second-level cache.
	blockBytes = 16 << 10
	// A batch is the text that is cut at once. It starts small and doubles while all its lines are
	// plain rows, so that little is cut in vain where they are not. The most must be below MaxLineBytes.
	minBatchBytes = 1 << 10
	maxBatchBytes = 256 << 10
	// pauseLines are read one by one after a line that is no plain row.
	pauseLines = 64
)

// batching is what a textReader keeps from one batch to the next.
type batching struct {
	simple     *simpleSplitter
	blocks     []table.Block
	batchBytes int
	pauseUntil int // a line
}

// NextBlocks implements table.BlockReader.
func (r *textReader) NextBlocks() (blocks []table.Block) {
	if r.attributes != nil || r.in.Number < max(r.firstLine, r.pauseUntil) {
		return nil
	}
	r.batchBytes = min(max(2*r.batchBytes, minBatchBytes), maxBatchBytes)
	r.in.offer(r.batchBytes, func(text []byte) (used int) {
		blocks, used = r.cutBatch(text)
		return used
	})
	for i := range blocks {
		blocks[i].FirstLine = r.in.Number + 1
		r.in.Number += blocks[i].Len()
		r.rows += blocks[i].Len()
	}
	if r.batchBytes == 0 {
		r.pauseUntil = r.in.Number + pauseLines
	}
	return blocks
}

// cutBatch cuts the whole lines of a text, up to the first that is no plain row, and returns how many bytes they take.
func (r *textReader) cutBatch(text []byte) (blocks []table.Block, used int) {
	count := parallel.Pieces(len(text), blockBytes)
	r.blocks = append(r.blocks, make([]table.Block, max(count-len(r.blocks), 0))...)
	var (
		ends    [maxBatchBytes / blockBytes]int
		stopped [maxBatchBytes / blockBytes]bool
	)
	parallel.For(count, func(i int) {
		block := r.blocks[i] // a copy, since neighbours share a cache line
		ends[i], stopped[i] = r.cutBlock(&block, text, lineAfter(text, i*blockBytes), lineAfter(text, (i+1)*blockBytes))
		r.blocks[i] = block
	})
	for i := range count {
		if r.blocks[i].Len() > 0 {
			used = ends[i]
		}
		if stopped[i] {
			r.batchBytes = 0
			return r.blocks[:i+1], used
		}
	}
	return r.blocks[:count], used
}

// lineAfter returns the start of the first line after an offset, or the end of the text if there is none. The offset 0 stays.
func lineAfter(text []byte, offset int) int {
	if offset == 0 || offset >= len(text) {
		return min(offset, len(text))
	}
	if advance, _, _ := scanLine(text[offset:], false); advance > 0 {
		return offset + advance
	}
	return len(text)
}

// cutBlock fills a block with the whole lines of text[from:to]. It stops at one that Next would not simply return as a row.
func (r *textReader) cutBlock(block *table.Block, text []byte, from, to int) (end int, stopped bool) {
	block.Reset()
	s := r.newSplitter()
	s.Fields = make([][]byte, 0, len(r.Profiles))
	for from < to {
		fields, advance := r.simple.cut(s.Fields[:0], text[from:])
		if advance > 0 && !r.isPreamble(fields) {
			block.Add(fields)
			from += advance
			continue
		}
		advance, line, _ := scanLine(text[from:], false)
		if advance == 0 {
			break
		}
		line = withoutMark(line)
		if r.in.isComment(line) || isRule(line) || !s.Cut(line) || len(s.Fields) == 0 || r.isPreamble(s.Fields) {
			return from, true
		}
		block.Add(r.padded(&s))
		from += advance
	}
	return from, false
}

// NextBlocks implements table.BlockReader.
func (r *countedReader) NextBlocks() []table.Block {
	blocks := r.rows.NextBlocks()
	for i := range blocks {
		r.count += blocks[i].Len()
	}
	return blocks
}
