package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/texttable"
)

// formatFlags choose how an answer is printed. Embed them with `embed:""`.
type formatFlags struct {
	JSON bool `group:"Output" name:"json" xor:"format" help:"Print the API's JSON instead of a table."`
	CSV  bool `group:"Output" name:"csv" xor:"format" help:"Print the API's CSV instead of a table."`
}

// column is one column of a table of rows.
type column[Row any] struct {
	heading   string
	alignment texttable.Alignment
	cell      func(Row) string
}

func textColumn[Row any](heading string, cell func(Row) string) column[Row] {
	return column[Row]{heading, texttable.Left, cell}
}

func numberColumn[Row any](heading string, cell func(Row) string) column[Row] {
	return column[Row]{heading, texttable.Right, cell}
}

// printTable leaves out a column that is empty in every row, and the headings if none has one.
func printTable[Row any](con *console, rows []Row, columns ...column[Row]) {
	if len(rows) == 0 {
		con.say("  There are none.")
		return
	}
	var alignments []texttable.Alignment
	cells := make([][]string, 1+len(rows))
	for _, c := range columns {
		if !slices.ContainsFunc(rows, func(row Row) bool { return c.cell(row) != "" }) {
			continue
		}
		alignments, cells[0] = append(alignments, c.alignment), append(cells[0], c.heading)
		for i, row := range rows {
			cells[i+1] = append(cells[i+1], printable(c.cell(row)))
		}
	}
	if strings.Join(cells[0], "") == "" {
		cells = cells[1:]
	}
	con.write(strings.Join(texttable.Lines(alignments, cells), "\n") + "\n")
}

// fact is a row of a table of two columns without headings.
type fact struct{ name, value string }

// printFacts leaves out those that have no value.
func printFacts(con *console, facts ...fact) {
	printTable(con, slices.DeleteFunc(facts, func(f fact) bool { return f.value == "" }),
		textColumn("", func(f fact) string { return f.name }), textColumn("", func(f fact) string { return f.value }))
}

// printJSON writes a document on one line. It escapes all that a terminal would obey, which changes no value.
func printJSON[Document any](con *console, document Document) error {
	var line strings.Builder
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(document); err != nil {
		return err
	}
	con.write(escapeControls(strings.TrimSuffix(line.String(), "\n"), func(r rune) string { return fmt.Sprintf(`\u%04x`, r) }) + "\n")
	return nil
}

// printCSV writes pages of one list under one row of headings. Only on a terminal are control characters escaped.
func printCSV(con *console, pages ...client.CSV) {
	for i, page := range pages {
		content := page.Content
		if i > 0 {
			_, content, _ = bytes.Cut(content, []byte("\n"))
		}
		if !isTerminal(con.out) {
			con.write(string(content))
			continue
		}
		for line := range strings.Lines(string(content)) {
			con.say("%s", strings.TrimSuffix(line, "\n"))
		}
	}
}
