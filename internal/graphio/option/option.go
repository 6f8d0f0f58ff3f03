// Package option holds the options for reading files, and spells them in messages as the user would type them.
package option

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
)

// Options say how to read files. The zero value infers all that it can.
type Options struct {
	Window    string // 90m, 1h, 7d, 2w, or calendar day, week, month, quarter, year, 5y; rows are then events
	Start     string // when the first window opens, leaving out earlier events; default: the first event
	TimeZone  string // IANA name or offset, for windows and for times that name no zone; default UTC
	Columns   string // roles by position (source,target,-,time) or by header (source=From,target=To)
	DateOrder string // dmy, mdy or ymd
	TimeUnit  string // of numeric times: s, ms, us, ns, m, h, d, year, excel, yyyymmdd, yyyymm, yyyyq or yyyyww
	Encoding  string // such as windows-1251 or shift_jis; a byte-order mark overrides it
	Separator string // space, tab, comma, semicolon, bar, or one ASCII character
	Header    string // yes or no
	Sheet     string // of a workbook; default: the only one that holds edges
	SkipLines int    // lines to pass over at the top of each file

	Split    string // the separator between several ends in one cell, or none; default: only plain lists are split
	Comments string // none, if no line is a comment

	SkipZero       bool // a row whose weight or label is 0 or missing is no link
	SkipIncomplete bool // pass over rows that lack an end or a time
	Legacy         bool // read as the first release did, without the corrections made since

	Bipartite  bool // sources and targets are numbered apart; ids get the prefixes left: and right:
	Cumulative bool // each step also holds the links of all earlier steps
	HoldBack   bool // leave out a last window that is cut short
	KeepGaps   bool // accept a run of empty steps far longer than the rest of the series

	Kind       graph.Kind // of the snapshots: the network's settings, which Set does not take
	MaxBytes   int64      // limit on all input together, after decompression; 0 is none
	Accountant Accountant // may be nil
	AsFlags    bool       // messages say "--date-order dmy" rather than "date_order=dmy"
}

// Accountant makes room in memory as files are read.
type Accountant interface {
	// Account is told the bytes unpacked so far, and those that are held to unpack them. Its error ends the reading.
	Account(unpacked, held int64) error
}

func (o *Options) texts() map[string]*string {
	return map[string]*string{
		"window": &o.Window, "start": &o.Start, "time_zone": &o.TimeZone, "columns": &o.Columns,
		"date_order": &o.DateOrder, "time_unit": &o.TimeUnit, "encoding": &o.Encoding,
		"separator": &o.Separator, "header": &o.Header, "sheet": &o.Sheet, "split": &o.Split, "comments": &o.Comments,
	}
}

func (o *Options) switches() map[string]*bool {
	return map[string]*bool{
		"bipartite": &o.Bipartite, "cumulative": &o.Cumulative, "hold_back": &o.HoldBack, "keep_gaps": &o.KeepGaps,
		"skip_zero": &o.SkipZero, "skip_incomplete": &o.SkipIncomplete, "legacy": &o.Legacy,
	}
}

// Names lists, in order, the names that Set takes.
func Names() []string {
	var o Options
	names := slices.AppendSeq([]string{"skip_lines"}, maps.Keys(o.texts()))
	names = slices.AppendSeq(names, maps.Keys(o.switches()))
	slices.Sort(names)
	return names
}

// SnapshotNames lists those of Names that bear on a file that is one snapshot.
func SnapshotNames() []string {
	return []string{"bipartite", "columns", "comments", "encoding", "header", "legacy", "separator", "sheet", "skip_incomplete", "skip_lines", "skip_zero", "split"}
}

// Set sets an option by its name as a query parameter. A switch with an empty
// value is on. Values other than numbers and switches are checked when a file is read.
func (o *Options) Set(name, value string) (err error) {
	if text, ok := o.texts()[name]; ok {
		*text = value
		return nil
	}
	if on, ok := o.switches()[name]; ok {
		*on, err = strconv.ParseBool(cmp.Or(value, "true"))
		if err != nil {
			return o.Invalid(name, value, "true or false")
		}
		return nil
	}
	if name != "skip_lines" {
		return fault.New(fault.Malformed, "unknown_option", "there is no option %.40q; there are %s", name, strings.Join(Names(), ", "))
	}
	o.SkipLines, err = strconv.Atoi(value)
	if err != nil {
		return o.Invalid(name, value, "a whole number")
	}
	return nil
}

// Name spells an option as the caller's users write it.
func (o *Options) Name(option string) string {
	if o.AsFlags {
		return "--" + strings.ReplaceAll(option, "_", "-")
	}
	return option
}

// With spells an option and its value, so that it can be pasted into a shell or a query.
func (o *Options) With(option, value string) string {
	switch {
	case !o.AsFlags:
		return option + "=" + value
	case value == "true":
		return o.Name(option)
	case !plainWord.MatchString(value):
		return o.Name(option) + "='" + strings.ReplaceAll(value, "'", `'\''`) + "'"
	case strings.HasPrefix(value, "-"):
		return o.Name(option) + "=" + value
	}
	return o.Name(option) + " " + value
}

// Invalid refuses the value of an option, and says what to use.
func (o *Options) Invalid(option, value, want string) error {
	return fault.New(fault.Invalid, "invalid_option", "%s is %.60q; use %s", o.Name(option), value, want)
}

// plainWord matches what a shell passes on as it stands.
var plainWord = regexp.MustCompile(`^[\w.,:=+/@-]+$`)

// ReadsWeights reports whether a weight column decides anything.
func (o *Options) ReadsWeights() bool { return o.Kind.Weighted || o.SkipZero }

// None is the value of Split and Comments that switches them off.
const None = "none"

// And spells a further option, to stand after one that With has spelled.
func (o *Options) And(option, value string) string {
	if o.AsFlags {
		return " " + o.With(option, value)
	}
	return "&" + o.With(option, value)
}
