package main

import (
	"fmt"
	"math"
	"strconv"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/phrase"
)

// chance spells a probability as the web page does. It is never rounded to impossible or to certain.
func chance(p float64) string {
	switch {
	case p == 0 || p == 1:
		return fmt.Sprint(100*p, "%")
	case p < 1e-6:
		return "< 0.0001%"
	case p > 0.9999:
		return "> 99.99%"
	case p < 0.01:
		return fmt.Sprintf("%.*f%%", 1-int(math.Floor(math.Log10(100*p))), 100*p)
	case p > 0.995:
		return fmt.Sprintf("%.2f%%", 100*p)
	}
	return fmt.Sprintf("%.1f%%", 100*p)
}

// roughly spells an expected number of things, with a decimal while it is small.
func roughly(n float64) string {
	if n < 9.95 {
		return fmt.Sprintf("%.1f", n)
	}
	return whole(n)
}

func whole(n float64) string { return phrase.Grouped(int64(math.Round(n))) }

// amount spells a link's weight, whose unit may be of any size.
func amount(weight float64) string {
	if weight >= 100 && weight < 1e15 {
		return whole(weight)
	}
	return strconv.FormatFloat(weight, 'g', 3, 64)
}

// stepTime names the time of a step by its dates, or else by a label that says more than its number.
func stepTime(r client.Report) string {
	if words := period.Between(r.Start, r.End).Words(); words != "" || r.Label == strconv.Itoa(r.Step) {
		return words
	}
	return r.Label
}

// stepName gives "step 26 (the week of 29 June 2026)".
func stepName(r client.Report) string {
	if time := stepTime(r); time != "" {
		return fmt.Sprintf("step %d (%s)", r.Step, time)
	}
	return fmt.Sprint("step ", r.Step)
}

var modelNames = map[client.Model]string{client.ClosedForm: "closed form", client.Adaptive: "adaptive"}

func printVerdict(con *console, verdict client.Verdict) {
	con.say("%s.", verdict.Title)
	for _, sentence := range phrase.Sentences(verdict.Text) {
		con.say("%s", sentence)
	}
}
