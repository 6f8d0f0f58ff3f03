package wire

import (
	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
)

// Calibration converts the bins. The caller says which network and steps they are of.
func Calibration(c forecast.Calibration) client.Calibration {
	return client.Calibration{
		Reliability: reliability(c.Reliability), Horizons: each(c.Horizons, horizonReliability),
		EverLinked: each(c.EverLinked, distanceBin), NeverLinked: each(c.NeverLinked, distanceBin),
	}
}

func reliability(byModel map[forecast.ModelName][]forecast.ReliabilityBin) map[client.Model][]client.ReliabilityBin {
	converted := map[client.Model][]client.ReliabilityBin{}
	for model, bins := range byModel {
		converted[client.Model(model)] = each(bins, reliabilityBin)
	}
	return converted
}

func horizonReliability(h forecast.HorizonReliability) client.HorizonReliability {
	return client.HorizonReliability{Horizon: h.Horizon, Reliability: reliability(h.Reliability)}
}

func reliabilityBin(b forecast.ReliabilityBin) client.ReliabilityBin {
	return client.ReliabilityBin{From: b.From, To: b.To, Tally: tally(b.Tally)}
}

func distanceBin(b forecast.DistanceBin) client.DistanceBin {
	return client.DistanceBin{Phi: b.Phi, EffectiveDistance: b.EffectiveDistance, Tally: tally(b.Tally)}
}

func tally(t forecast.Tally) client.Tally {
	return client.Tally{Pairs: t.Pairs, ExpectedLinks: t.ExpectedLinks, ObservedLinks: t.ObservedLinks, Predicted: t.Predicted, Empirical: t.Empirical}
}
