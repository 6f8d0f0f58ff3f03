package weight

import (
	"iter"
	"math"

	"github.com/linkcast/linkcast/internal/linkstats"
)

// Score is how the weights that were forecast fared, over the links that came between known nodes.
type Score struct {
	Links                int64
	MeanAbsoluteLogError float64 // of the median
	// BaselineError is the same for "as last time": a link's last weight or, for a
	// first link, the geometric mean of the recent first links.
	BaselineError float64
	Coverage      float64 // the share of weights inside their 80% interval
}

// Plus returns the score over the links of both.
func (s Score) Plus(other Score) Score {
	links := s.Links + other.Links
	mean := func(a, b float64) float64 {
		return (a*float64(s.Links) + b*float64(other.Links)) / float64(max(links, 1))
	}
	return Score{links, mean(s.MeanAbsoluteLogError, other.MeanAbsoluteLogError), mean(s.BaselineError, other.BaselineError), mean(s.Coverage, other.Coverage)}
}

// Score sets the forecasts against the next step's links. It returns nil if none of them had a forecast.
func (f *Forecaster) Score(links iter.Seq[linkstats.Link]) *Score {
	if f.stats.Unit() == 0 {
		return nil
	}
	var (
		s Score
		x features
	)
	for link := range links {
		for direction, ratio := range link.Weights {
			if ratio == 0 || int(link.V) >= f.stats.Nodes() {
				continue
			}
			offsets, class := f.describe(&x, link.Edge, direction)
			forecast, weight := f.interval(f.predict(&x, offsets, class), class), float64(ratio)
			s.Links++
			s.MeanAbsoluteLogError += math.Abs(math.Log(weight / forecast[median]))
			s.BaselineError += math.Abs(float64(linkstats.LogWeight(ratio)) - offsets[median])
			if forecast[low] <= weight*(1+linkstats.Precision) && weight*(1-linkstats.Precision) <= forecast[high] {
				s.Coverage++
			}
		}
	}
	if s.Links == 0 {
		return nil
	}
	n := float64(s.Links)
	return &Score{s.Links, s.MeanAbsoluteLogError / n, s.BaselineError / n, s.Coverage / n}
}
