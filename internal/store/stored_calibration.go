package store

import (
	"encoding/json"

	"github.com/linkcast/linkcast/internal/forecast"
)

type storedCalibration struct {
	Reliability map[forecast.ModelName][]storedReliabilityBin `json:"reliability"`
	EverLinked  []storedDistanceBin                           `json:"ever_linked"`
	NeverLinked []storedDistanceBin                           `json:"never_linked"`
	Horizons    []storedHorizonReliability                    `json:"horizons,omitempty"`
}

type storedHorizonReliability struct {
	Horizon     int                                           `json:"horizon"`
	Reliability map[forecast.ModelName][]storedReliabilityBin `json:"reliability"`
}

type storedTally struct {
	Pairs         float64 `json:"pairs"`
	ExpectedLinks float64 `json:"expected_links"`
	ObservedLinks int64   `json:"observed_links"`
	Predicted     float64 `json:"predicted"`
	Empirical     float64 `json:"empirical"`
}

type storedReliabilityBin struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
	storedTally
}

type storedDistanceBin struct {
	Phi               float64 `json:"phi"`
	EffectiveDistance int     `json:"effective_distance"`
	storedTally
}

func encodeCalibration(c forecast.Calibration) ([]byte, error) {
	payload, err := json.Marshal(storedCalibration{
		Reliability: convertByModel(c.Reliability, storeReliability),
		EverLinked:  convertAll(c.EverLinked, storeDistanceBin),
		NeverLinked: convertAll(c.NeverLinked, storeDistanceBin),
		Horizons: convertAll(c.Horizons, func(h forecast.HorizonReliability) storedHorizonReliability {
			return storedHorizonReliability{h.Horizon, convertByModel(h.Reliability, storeReliability)}
		}),
	})
	return compress(payload), err
}

func decodeCalibration(blob []byte) (forecast.Calibration, error) {
	var c storedCalibration
	payload, err := decompress(blob)
	if err == nil {
		err = json.Unmarshal(payload, &c)
	}
	return forecast.Calibration{
		Reliability: convertByModel(c.Reliability, readReliability),
		EverLinked:  convertAll(c.EverLinked, storedDistanceBin.read),
		NeverLinked: convertAll(c.NeverLinked, storedDistanceBin.read),
		Horizons: convertAll(c.Horizons, func(h storedHorizonReliability) forecast.HorizonReliability {
			return forecast.HorizonReliability{Horizon: h.Horizon, Reliability: convertByModel(h.Reliability, readReliability)}
		}),
	}, err
}

func storeReliability(bins []forecast.ReliabilityBin) []storedReliabilityBin {
	return convertAll(bins, func(b forecast.ReliabilityBin) storedReliabilityBin {
		return storedReliabilityBin{b.From, b.To, storedTally(b.Tally)}
	})
}

func readReliability(bins []storedReliabilityBin) []forecast.ReliabilityBin {
	return convertAll(bins, func(b storedReliabilityBin) forecast.ReliabilityBin {
		return forecast.ReliabilityBin{From: b.From, To: b.To, Tally: forecast.Tally(b.storedTally)}
	})
}

func storeDistanceBin(b forecast.DistanceBin) storedDistanceBin {
	return storedDistanceBin{b.Phi, b.EffectiveDistance, storedTally(b.Tally)}
}

func (b storedDistanceBin) read() forecast.DistanceBin {
	return forecast.DistanceBin{Phi: b.Phi, EffectiveDistance: b.EffectiveDistance, Tally: forecast.Tally(b.storedTally)}
}
