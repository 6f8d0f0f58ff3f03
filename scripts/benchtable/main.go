// Benchtable prints the results of Go benchmarks for a release and for this checkout side by side.
//
// Usage: benchtable RELEASE RELEASE_RESULTS CURRENT_RESULTS
package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
)

func main() {
	if len(os.Args) != 4 {
		fail("usage: benchtable RELEASE RELEASE_RESULTS CURRENT_RESULTS")
	}
	if err := writeTable(os.Stdout, os.Args[1], read(os.Args[2]), read(os.Args[3])); err != nil {
		fail(err.Error())
	}
}

func read(path string) string {
	content, err := os.ReadFile(path)
	if err != nil {
		fail(err.Error())
	}
	return string(content)
}

func fail(message string) {
	fmt.Fprintln(os.Stderr, message)
	os.Exit(1)
}

// figure is one metric of one benchmark.
type figure struct{ benchmark, unit string }

// resultLine matches a benchmark's name without its count of cores, and its values with their units.
var resultLine = regexp.MustCompile(`(?m)^Benchmark(\S+?)(?:-\d+)?[ \t]+\d+[ \t]+(.+)$`)

// parse returns the figures in the order in which they first appear, and each one's value in every round.
func parse(results string) (order []figure, values map[figure][]float64) {
	values = map[figure][]float64{}
	for _, match := range resultLine.FindAllStringSubmatch(results, -1) {
		for metric := range slices.Chunk(strings.Fields(match[2]), 2) {
			value, err := strconv.ParseFloat(metric[0], 64)
			if err != nil || len(metric) < 2 {
				continue
			}
			f := figure{match[1], metric[1]}
			if values[f] == nil {
				order = append(order, f)
			}
			values[f] = append(values[f], value)
		}
	}
	return order, values
}

// writeTable gives each of the current figures a row, with the medians of both sides and their ratio.
func writeTable(out io.Writer, release, releaseResults, currentResults string) error {
	_, released := parse(releaseResults)
	order, current := parse(currentResults)
	width := 0
	for _, f := range order {
		width = max(width, len(f.benchmark), len(f.unit)+2)
	}
	table, heading := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight), ""
	for _, f := range order {
		if f.benchmark != heading {
			heading = f.benchmark
			fmt.Fprintf(table, "%-*s\t%s\tcurrent\tcurrent/%[3]s\t\n", width, heading, release)
		}
		then, now := median(released[f]), median(current[f])
		fmt.Fprintf(table, "%-*s\t%s\t%s\t%s\t\n", width, "  "+f.unit, show(then), show(now), show(now/then))
	}
	return table.Flush()
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// show writes at least four digits, which tell half a percent, and a dash for no value.
func show(x float64) string {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return "-"
	case math.Abs(x) >= 1000:
		return strconv.FormatFloat(x, 'f', 0, 64)
	default:
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
}
