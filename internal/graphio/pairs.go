package graphio

// ReadPairs reads a file as an edge list, but returns the two ends of each row as they stand: in the
// file's order, with its repeats and self-loops. Errors about the file are *fault.Error.
func ReadPairs(source Source, o Options) ([][2]string, error) {
	l, err := newLog(o)
	if err != nil {
		return nil, err
	}
	l.single = true
	defer l.decoder.Close()
	if _, err := l.readAll([]Source{source}); err != nil {
		return nil, err
	}
	pairs := make([][2]string, 0, len(l.links))
	for _, row := range l.links {
		if row.source != noNode && row.target != noNode {
			pairs = append(pairs, [2]string{l.nodes[row.source], l.nodes[row.target]})
		}
	}
	return pairs, nil
}
