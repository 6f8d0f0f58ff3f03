// Package graphio reads edge lists, event logs and embeddings as people have
// saved them. A file is read right or refused with the cause: whatever had to
// be inferred is reported in a Reading, and whatever can be read two ways is
// an error that names the option that settles it.
//
// A file passes through decode (compression, encoding), lines and fields,
// layout (separator, title, header), roles (which column is what) and table
// (rows into links). A Series then cuts the links into steps.
package graphio

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // so that time zones work on a machine without a zone database

	"golang.org/x/text/encoding"

	"github.com/linkcast/linkcast/internal/fault"
)

// Limits on what is read. Those on ids, nodes and edges are package graph's.
const (
	MaxLineBytes = 1 << 20
	MaxSteps     = 100_000
)

// Options say how to read files. The zero value infers all that it can.
type Options struct {
	Window    string // 90m, 1h, 7d, 2w, or calendar day, week, month, year; rows are then events
	Start     string // when the first window opens, leaving out earlier events; default: the first event
	TimeZone  string // IANA name or offset, for windows and for times that name no zone; default UTC
	Columns   string // roles by position (source,target,-,time) or by header (source=From,target=To)
	DateOrder string // dmy, mdy or ymd
	TimeUnit  string // of numeric times: s, ms, us, ns, m, h, d, year, excel or yyyymmdd
	Encoding  string // such as windows-1251 or shift_jis; a byte-order mark overrides it
	Separator string // space, tab, comma, semicolon, bar, or one ASCII character
	Header    string // yes or no
	SkipLines int    // lines to pass over at the top of each file

	Bipartite  bool // sources and targets are numbered apart; ids get the prefixes left: and right:
	Cumulative bool // each step also holds the links of all earlier steps
	HoldBack   bool // leave out a last window that is cut short
	KeepGaps   bool // accept a run of empty steps far longer than the rest of the series

	MaxBytes int64 // limit on all input together, after decompression; 0 is none
	AsFlags  bool  // messages say "--date-order dmy" rather than "date_order=dmy"
}

func (o *Options) texts() map[string]*string {
	return map[string]*string{
		"window": &o.Window, "start": &o.Start, "time_zone": &o.TimeZone, "columns": &o.Columns,
		"date_order": &o.DateOrder, "time_unit": &o.TimeUnit, "encoding": &o.Encoding,
		"separator": &o.Separator, "header": &o.Header,
	}
}

func (o *Options) switches() map[string]*bool {
	return map[string]*bool{"bipartite": &o.Bipartite, "cumulative": &o.Cumulative, "hold_back": &o.HoldBack, "keep_gaps": &o.KeepGaps}
}

// OptionNames lists, in order, the names that Set takes.
func OptionNames() []string {
	var o Options
	names := slices.AppendSeq([]string{"skip_lines"}, maps.Keys(o.texts()))
	names = slices.AppendSeq(names, maps.Keys(o.switches()))
	slices.Sort(names)
	return names
}

// SnapshotOptionNames lists those of OptionNames that bear on ReadSnapshot.
func SnapshotOptionNames() []string {
	return []string{"bipartite", "columns", "encoding", "header", "separator", "skip_lines"}
}

// Set sets an option by its name as a query parameter. A switch with an empty
// value is on. Values other than numbers and switches are checked when a file is read.
func (o *Options) Set(name, value string) (err error) {
	if text, ok := o.texts()[name]; ok {
		*text = value
		return nil
	}
	if on, ok := o.switches()[name]; ok {
		if *on, err = strconv.ParseBool(value); value == "" {
			*on = true
		} else if err != nil {
			return o.invalid(name, value, "true or false")
		}
		return nil
	}
	if name != "skip_lines" {
		return fault.New(fault.Malformed, "unknown_option", "there is no option %.40q; there are %s", name, strings.Join(OptionNames(), ", "))
	}
	if o.SkipLines, err = strconv.Atoi(value); err != nil {
		return o.invalid(name, value, "a whole number")
	}
	return nil
}

// name spells an option as the caller's users write it.
func (o *Options) name(option string) string {
	if o.AsFlags {
		return "--" + strings.ReplaceAll(option, "_", "-")
	}
	return option
}

// with spells an option and its value.
func (o *Options) with(option, value string) string {
	switch {
	case !o.AsFlags:
		return option + "=" + value
	case value == "true":
		return o.name(option)
	}
	return o.name(option) + " " + value
}

func (o *Options) invalid(option, value, want string) error {
	return fault.New(fault.Invalid, "invalid_option", "%s is %.60q; use %s", o.name(option), value, want)
}

// rules are Options, checked and parsed, for one call.
type rules struct {
	Options
	window    window // zero without one
	zone      *time.Location
	columns   []columnChoice
	encoding  encoding.Encoding // nil to infer
	separator byte              // 0 to infer
	bytesRead int64             // counted against MaxBytes
}

func (o Options) rules() (*rules, error) {
	r := &rules{Options: o}
	for _, parse := range []func() error{r.checkChoices, r.parseWindow, r.parseZone, r.parseColumns, r.parseEncoding, r.parseSeparator} {
		if err := parse(); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (r *rules) checkChoices() error {
	switch {
	case !slices.Contains([]string{"", dayFirst, monthFirst, yearFirst}, r.DateOrder):
		return r.invalid("date_order", r.DateOrder, "dmy, mdy or ymd")
	case r.TimeUnit != "" && timeUnits[r.TimeUnit].name == "":
		return r.invalid("time_unit", r.TimeUnit, "s, ms, us, ns, m, h, d, year, excel or yyyymmdd")
	case !slices.Contains([]string{"", "yes", "no"}, r.Header):
		return r.invalid("header", r.Header, "yes or no")
	case r.SkipLines < 0:
		return r.invalid("skip_lines", strconv.Itoa(r.SkipLines), "0 or more")
	case r.Window == "" && r.Start != "":
		return fault.New(fault.Invalid, "invalid_option", "%s needs %s", r.name("start"), r.name("window"))
	case r.Window == "" && r.HoldBack:
		return fault.New(fault.Invalid, "invalid_option", "%s needs %s", r.name("hold_back"), r.name("window"))
	}
	return nil
}

func (r *rules) parseZone() (err error) {
	if offset, rest, ok := cutOffset([]byte(r.TimeZone)); ok && len(rest) == 0 {
		r.zone = time.FixedZone(r.TimeZone, offset)
	} else if r.zone, err = time.LoadLocation(r.TimeZone); err != nil {
		return r.invalid("time_zone", r.TimeZone, "a name such as Europe/Berlin or UTC, or an offset such as +05:30")
	}
	return nil
}

// malformed refuses a file that cannot be parsed.
func malformed(code, format string, args ...any) error {
	return fault.New(fault.Malformed, code, format, args...)
}

// unclear refuses a file that parses, but not to one meaning.
func unclear(code, format string, args ...any) error {
	return fault.New(fault.Invalid, code, format, args...)
}
