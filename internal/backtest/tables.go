package backtest

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/linkcast/linkcast/internal/phrase"
	"github.com/linkcast/linkcast/internal/texttable"
	"github.com/linkcast/linkcast/internal/wire"
)

// table is one block of figures, for the terminal and the HTML report alike.
type table struct {
	Title string
	Head  []string
	Rows  [][]string
}

func (r *Result) tables() []table {
	var tables []table
	linked := "Linked at the step before"
	if r.Horizon > 1 {
		linked = "Linked when the forecast was made"
	}
	for _, part := range []struct {
		title string
		of    func(*Performance) Measures
	}{
		{"All eligible pairs", func(p *Performance) Measures { return p.Measures }},
		{linked, func(p *Performance) Measures { return p.Linked }},
		{"Lapsed", func(p *Performance) Measures { return p.Lapsed }},
		{"Never linked", func(p *Performance) Measures { return p.NeverLinked }},
	} {
		counts := part.of(r.Models[Baseline])
		if counts.Pairs == 0 {
			continue
		}
		tables = append(tables, r.table(
			fmt.Sprintf("%s: %s links among %s pairs", part.title, phrase.Grouped(counts.ObservedLinks), phrase.Grouped(counts.Pairs)),
			[]string{"skill", "log loss", "Brier", "AUC", "AP", "P@" + strconv.Itoa(r.K), "expected", "exp/obs"},
			func(p *Performance) []string { return part.of(p).cells() }))
	}
	tables = append(tables, r.table("Links against as many other pairs, as papers measure",
		[]string{"AUC", "AP", "AUC, new", "AP, new"},
		func(p *Performance) []string {
			return []string{share(p.Balanced.AUC), share(p.Balanced.AveragePrecision), share(p.BalancedNew.AUC), share(p.BalancedNew.AveragePrecision)}
		}))
	return append(tables, r.linkTables()...)
}

func (r *Result) table(title string, head []string, cells func(*Performance) []string) table {
	t := table{Title: title, Head: append([]string{""}, head...)}
	for _, f := range forecasters() {
		if p := r.Models[f]; p != nil {
			t.Rows = append(t.Rows, append([]string{f.label()}, cells(p)...))
		}
	}
	return t
}

func (m Measures) cells() []string {
	ratio := "-"
	if m.ObservedLinks > 0 {
		ratio = fmt.Sprintf("%.2f", m.ExpectedLinks/float64(m.ObservedLinks))
	}
	return []string{
		fmt.Sprintf("%.3f", m.Skill), amount(m.LogLoss), fmt.Sprintf("%.2e", m.Brier),
		share(m.AUC), share(m.AveragePrecision), share(m.PrecisionAtK), amount(m.ExpectedLinks), ratio,
	}
}

func share(x *float64) string {
	if x == nil {
		return "-"
	}
	return fmt.Sprintf("%.4f", *x)
}

func amount(x float64) string {
	if x < 100 {
		return fmt.Sprintf("%.1f", x)
	}
	return phrase.Grouped(int64(x + 0.5))
}

// lines sets the first column to the left, and the others to the right.
func (t table) lines() []string {
	alignments := slices.Repeat([]texttable.Alignment{texttable.Right}, len(t.Head))
	alignments[0] = texttable.Left
	return append([]string{t.Title}, texttable.Lines(alignments, append([][]string{t.Head}, t.Rows...))...)
}

// Lines is the result as text for a terminal. It opens with the verdict, and ends with the settings to use.
func (r *Result) Lines() []string {
	lines := slices.Concat([]string{r.Verdict.Title + "."}, phrase.Sentences(r.grounds()), phrase.Sentences(r.Advice.Reason), r.Advice.Cautions, []string{"", r.scope(), ""})
	for _, t := range r.tables() {
		lines = append(append(lines, t.lines()...), "")
	}
	return append(lines, "Settings to use", "  PUT /v1/networks/{name}  "+r.Advice.body(), "  linkcast import          "+r.Advice.Flags)
}

func (r *Result) scope() string {
	if r.Horizon == 1 {
		return fmt.Sprintf("Steps %d to %d, each forecast from the steps before it.", r.FromStep, r.Steps)
	}
	event := fmt.Sprintf("within %d steps", r.Horizon)
	if r.At {
		event = fmt.Sprintf("exactly %d steps ahead", r.Horizon)
	}
	return fmt.Sprintf("The chance of a link %s, as forecast after each of the steps %d to %d.", event, r.FromStep-1, r.Steps-r.Horizon)
}

func (a Advice) body() string {
	body, _ := json.Marshal(wire.Settings(a.Settings)) // checked settings always encode
	return string(body)
}
