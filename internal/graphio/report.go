package graphio

import "strings"

// report adds the file to the reading, with what was dropped from it.
func (f *file) report(t *text) {
	reading := FileReading{
		Name: f.name, Compression: t.compression, Encoding: t.encoding, Separator: separatorName(f.separator),
		HeaderLine: f.headerLine, Rows: f.rows, Columns: []Column{},
	}
	var dropped []string
	for column := range max(min(f.columnCount(), maxProfiled), len(strings.Split(f.spell(), ","))) {
		role := f.of(column)
		if f.rules.Window == "" && (role == RoleTime || role == RoleClock || role == RoleIgnored) {
			f.noteFlattened(column)
			role = RoleIgnored
		}
		if role == RoleIgnored && f.profile(column).kind != kindEmpty {
			dropped = append(dropped, columnLabel(column, f.heading(column)))
		}
		reading.Columns = append(reading.Columns, Column{Name: f.heading(column), Role: role})
	}
	f.log.reading.Files = append(f.log.reading.Files, reading)
	f.log.reading.Rows += f.rows
	f.noteLosses(dropped)
}

// noteFlattened warns if a column that was not read seems to divide the file into steps.
func (f *file) noteFlattened(column int) {
	p := f.profile(column)
	if f.step != none || len(p.values) < 2 && f.rows <= len(f.data) {
		return
	}
	stepped := roles{source: f.source, target: f.target, time: none, clock: none, step: column}
	holds, remedy := "steps", "take them as such with "+f.rules.with("columns", stepped.spell())
	switch {
	case column == f.time && p.timeLike():
		holds, remedy = "times", "cut it into steps with "+f.rules.with("window", "7d")
	case column == f.time:
		holds, remedy = "times or steps", "cut it with "+f.rules.with("window", "7d")+", or "+remedy
	case periodWords.rank(f.heading(column)) == exact:
	case f.headings != nil || !p.rising || len(f.data) < enoughRows || 4*len(p.values) > len(f.data):
		return
	}
	if f.log.single {
		remedy = "import it as a series to forecast from them"
	}
	f.log.reading.note("column %s seems to hold %s, but the whole file was read as one snapshot; %s", columnLabel(column, f.heading(column)), holds, remedy)
}

func (f *file) noteLosses(dropped []string) {
	switch {
	case f.rows == 0:
		f.note("the file has no edges")
	case len(dropped) > 0:
		f.log.reading.note("direction and weights were dropped: links are undirected and unweighted (ignored: column %s)", listed(dropped))
	case f.header != nil && namesEnds(f.header) || !f.log.single:
		f.log.reading.note("direction was dropped: links are undirected")
	}
	if f.bipartite {
		f.log.reading.note("the two sides are numbered apart, so sources are named %sID and targets %sID", leftPrefix, rightPrefix)
	} else if userItem := strings.ToLower(f.heading(f.source) + f.heading(f.target)); strings.Contains(userItem, "user") && strings.Contains(userItem, "item") &&
		f.profile(f.source).overlap(f.profile(f.target)) > 0 {
		f.log.reading.note("a user and an item with the same id were taken for one node; to keep them apart, give %s", f.rules.with("bipartite", "true"))
	}
	if f.rowLike.count > 0 {
		f.note("%s that may be rows, from line %d, skipped as comments; quote an id that opens with # or %%", counted(f.rowLike.count, "line"), f.rowLike.first)
	}
	if f.spanning.count > 0 {
		f.note("quoted text runs over several lines in %s, from line %d", counted(f.spanning.count, "row"), f.spanning.first)
	}
}
