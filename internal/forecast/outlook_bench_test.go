package forecast

import (
	"slices"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/simulate"
)

// BenchmarkOutlook asks a network of 200,000 nodes about its totals and about the node that arrived last, which
// is the slowest. first-ms is the first such question after the step. "pass" is what the outlook adds to a step.
func BenchmarkOutlook(b *testing.B) {
	var writer Writer
	v := NewView(adaptiveSettings())
	for _, snapshot := range slices.Collect(simulate.Series(simulate.Config{Nodes: 200_000, Steps: 3, Seed: 1, MeanDegree: 10})) {
		var err error
		_, v, err = writer.Step(b.Context(), v, snapshot, StepOptions{})
		if err != nil {
			b.Fatal(err)
		}
	}
	for _, model := range ModelNames() {
		ask := func(name string, question func() error) {
			b.Run(string(model)+"/"+name, func(b *testing.B) {
				var first time.Duration
				for b.Loop() {
					if err := question(); err != nil {
						b.Fatal(err)
					}
					if first == 0 {
						first = b.Elapsed()
					}
				}
				b.ReportMetric(first.Seconds()*1000, "first-ms")
			})
		}
		ask("totals", func() error {
			_, err := v.Outlook(model)
			return err
		})
		ask("node", func() error {
			_, err := v.Node(v.names.ids[v.Nodes()-1], model)
			return err
		})
		ask("quieting", func() error {
			_, err := v.ListNodes(NodeQuery{Order: Quieting, Limit: 20, Model: model})
			return err
		})
		ask("pass", func() error {
			fresh := *v
			err := fresh.openOutlooks(nil)
			fresh.outlooks[model].Prepare()
			return err
		})
	}
}
