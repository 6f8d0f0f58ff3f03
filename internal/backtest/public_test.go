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
