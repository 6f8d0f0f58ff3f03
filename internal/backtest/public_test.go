package backtest

import (
	"testing"

	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/testenv"
)

func publicSeries(t *testing.T, name string) *graphio.Series {
	t.Helper()
	series, err := graphio.ReadPaths([]string{testenv.Data(t, "series/"+name+".txt.gz")}, graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return series
}

// skillMargin is how far a skill may fall below its figure in docs/accuracy.md. Processors
// round differently, which moves the embedding and so the last digit.
const skillMargin = 0.005

func TestAccuracyOnPublicSeriesIsAsDocumented(t *testing.T) {
	t.Parallel()
	testenv.SkipUnlessAccuracy(t)
	for _, c := range []struct {
		name             string
		keepNodes        bool
		from             int
		closed, adaptive float64
		large            bool
	}{
		{"as-weekly", false, 42, 0.158, 0.243, true},
		{"bitcoin-alpha-cumulative", true, 35, 0.117, 0.378, false},
		{"email-eu-weekly", true, 54, 0.176, 0.209, false},
		{"factory-email-weekly", true, 28, 0.175, 0.197, false},
		{"collegemsg-weekly", true, 21, 0.102, 0.210, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			if c.large {
				testenv.SkipUnlessLong(t)
			}
			r := mustRun(t, publicSeries(t, c.name), bothModels(c.keepNodes, c.from))
			learned := r.Models[Adaptive]
			ratio := learned.NeverLinked.ExpectedLinks / float64(learned.NeverLinked.ObservedLinks)
			if r.Models[ClosedForm].Skill < c.closed-skillMargin || learned.Skill < c.adaptive-skillMargin || ratio < 0.8 || ratio > 1.25 {
				t.Errorf("skills %.4f and %.4f, documented as %v and %v; %.2f new links expected for each that came",
					r.Models[ClosedForm].Skill, learned.Skill, c.closed, c.adaptive, ratio)
			}
		})
	}
}

// The figures are the best in tables III and IV of King and Huang, "Euler", NDSS 2022.
func TestAdaptiveIsAheadOfThePublishedNeuralModels(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name      string
		nodes     int
		published [4]float64
	}{
		{"enron-11", 184, [4]float64{0.9393, 0.9444, 0.8860, 0.8849}},
		{"colab-10", 315, [4]float64{0.8654, 0.8903, 0.7839, 0.8134}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			series, err := WithFixedNodes(publicSeries(t, c.name), c.nodes)
			if err != nil {
				t.Fatal(err)
			}
			p := mustRun(t, series, bothModels(false, series.Len()-2)).Models[Adaptive]
			for i, got := range [4]*float64{p.Balanced.AUC, p.Balanced.AveragePrecision, p.BalancedNew.AUC, p.BalancedNew.AveragePrecision} {
				if *got <= c.published[i] {
					t.Errorf("%s is %.4f, against %.4f", [4]string{"AUC", "AP", "AUC of new links", "AP of new links"}[i], *got, c.published[i])
				}
			}
		})
	}
}
