package backtest

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// The frame of a chart, in SVG units. The template draws within the same.
const plotLeft, plotRight, plotTop, plotBottom = 52.0, 468.0, 10.0, 240.0

// chart is a plot of curves, before and after layout.
type chart struct {
	Title, Caption string
	X, Y           axis
	Curves         []curve
}

type axis struct {
	Label     string
	Ticks     []tick
	log       bool
	whole     bool    // ticks only at whole numbers
	low, high float64 // of what is shown, as exponents if log; layout widens them to the data
	fixed     bool    // low and high stay as given, and points beyond are drawn at the edge
}

type tick struct {
	At   float64
	Text string
}

type curve struct {
	Name  string // empty to stay out of the legend
	Style string // CSS classes: a colour, and line, dots or dashed
	Path  string
	Marks []mark
	xs    []float64
	ys    []float64
	notes []string
}

// mark is a point, with the text that hovering shows.
type mark struct {
	X, Y float64
	Note string
}

func (c *curve) add(x, y float64, format string, args ...any) {
	c.xs, c.ys, c.notes = append(c.xs, x), append(c.ys, y), append(c.notes, fmt.Sprintf(format, args...))
}

func newAxis(label string) axis { return axis{Label: label, low: math.Inf(1), high: math.Inf(-1)} }

func logAxis(label string) axis {
	a := newAxis(label)
	a.log = true
	return a
}

func (a *axis) scaled(x float64) float64 {
	if a.log {
		return math.Log10(x)
	}
	return x
}

func (a *axis) cover(values []float64) {
	for _, x := range values {
		if !a.fixed {
			a.low, a.high = min(a.low, a.scaled(x)), max(a.high, a.scaled(x))
		}
	}
}

// lay sets the ticks, and returns the map from a value to its place between from and to.
func (a *axis) lay(from, to float64) func(float64) float64 {
	if !(a.low < a.high) {
		if math.IsInf(a.low, 0) {
			a.low = 0
		}
		a.high = a.low + 1
	}
	step := roundStep((a.high - a.low) / 6)
	if a.log || a.whole {
		step = max(step, 1)
	}
	if !a.whole {
		a.low, a.high = step*math.Floor(a.low/step), step*math.Ceil(a.high/step)
	}
	place := func(x float64) float64 {
		return math.Round(10*(from+(to-from)*(min(max(x, a.low), a.high)-a.low)/(a.high-a.low))) / 10
	}
	for i := math.Ceil(a.low/step - 1e-9); i*step <= a.high+step/1e6; i++ {
		a.Ticks = append(a.Ticks, tick{place(i * step), a.text(i*step + 0)}) // adding 0 turns −0 into 0
	}
	return func(x float64) float64 { return place(a.scaled(x)) }
}

func (a *axis) text(x float64) string {
	if a.log {
		if x < -3 {
			return fmt.Sprintf("1e%.0f", x)
		}
		x = math.Pow(10, x)
	}
	return strconv.FormatFloat(x, 'g', 7, 64)
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(x)))
	for _, times := range [...]float64{1, 2, 5} {
		if times*unit >= x {
			return times * unit
		}
	}
	return 10 * unit
}

// laidOut returns the chart ready to draw.
func (c chart) laidOut() chart {
	for _, curve := range c.Curves {
		c.X.cover(curve.xs)
		c.Y.cover(curve.ys)
	}
	placeX, placeY := c.X.lay(plotLeft, plotRight), c.Y.lay(plotBottom, plotTop)
	for i := range c.Curves {
		curve := &c.Curves[i]
		var path strings.Builder
		for k, note := range curve.notes {
			m := mark{placeX(curve.xs[k]), placeY(curve.ys[k]), note}
			curve.Marks = append(curve.Marks, m)
			fmt.Fprintf(&path, "%v,%v ", m.X, m.Y)
		}
		curve.Path = path.String()
	}
	return c
}
