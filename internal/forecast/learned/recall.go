package learned

import (
	"slices"
	"sync"

	"github.com/linkcast/linkcast/internal/adaptive"
	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/linkfeatures"
	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/forecast/model"
)

// maxRecentBytes bounds recentSummaries. It changes no result. It holds all origins
// of a network of about 10,000 nodes, and those of the nearer horizon up to about 50,000.
const maxRecentBytes = 160 << 20

// recentSummaries are those of the last steps, newest first. Each step is later
// the origin of a cohort at every horizon, whose features then cost little.
type recentSummaries []features.Summary

// after adds a step's summary, and keeps as many as the furthest horizon that fits needs.
func (r recentSummaries) after(newest features.Summary) recentSummaries {
	all := slices.Concat(recentSummaries{newest}, r)
	for _, horizon := range slices.Backward(cohort.Horizons[:]) {
		if kept := all[:min(len(all), horizon)]; int64(horizon)*newest.Bytes() <= maxRecentBytes && kept.bytes() <= maxRecentBytes {
			return slices.Clone(kept)
		}
	}
	return nil
}

func (r recentSummaries) bytes() (bytes int64) {
	for i := range r {
		bytes += r[i].Bytes()
	}
	return bytes
}

// recentBytes bounds the memory of the recentSummaries of a network.
func recentBytes(size model.Size) int64 {
	return min(int64(min(size.Steps, cohort.LastHorizon))*features.StateBytes(size.Nodes, size.EverLinked), maxRecentBytes)
}

// Recall implements model.Recaller.
func (l *learner) Recall(origin model.Forecaster) {
	f := origin.(*forecaster)
	for _, summary := range l.recent {
		if summary.Revision() == f.History.Revision() {
			f.next = sync.OnceValue(func() adaptive.Forecaster {
				return adaptive.NewForecaster(f.weights, summary.State(f.History, linkfeatures.Extensions(f.Links)...))
			})
		}
	}
}
