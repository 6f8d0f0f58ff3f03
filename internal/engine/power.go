package engine

import "math"

// minChi and maxChi bound χ^(1/T), about 10^∓150.
var minChi, maxChi = math.Exp(-maxLogChi), math.Exp(maxLogChi)

const powerBits, powerEntries = 8, 1 << 8

// powerTable holds, for each 256th of [1, 2), its midpoint's inverse and
// logarithm, and for each 256th of an octave, 2 to that power.
var powerTable = func() (t [powerEntries]struct{ inverse, log, exp float64 }) {
	for i := range t {
		middle := 1 + (float64(i)+0.5)/powerEntries
		t[i].inverse, t[i].log, t[i].exp = 1/middle, math.Log(middle), math.Exp2(float64(i)/powerEntries)
	}
	return t
}()

// raise returns χ^power within the bounds, for a positive normal χ, to about
// 1e-13. It is most of the cost of a replay, and tables with short series make
// it three times as fast as math.Exp and math.Log.
func raise(chi, power float64) float64 {
	const mantissaBits, bias = 52, 1023
	bits := math.Float64bits(chi)
	entry := &powerTable[bits>>(mantissaBits-powerBits)%powerEntries]
	x := math.Float64frombits(bits&(1<<mantissaBits-1)|bias<<mantissaBits)*entry.inverse - 1
	octaves := float64(int64(bits>>mantissaBits) - bias)
	log := power * (octaves*math.Ln2 + entry.log + x + x*x*(x*(1.0/3)-1.0/2-x*x*(1.0/4)))
	switch {
	case log < -maxLogChi:
		return minChi
	case log > maxLogChi:
		return maxChi
	}
	const unit = math.Ln2 / powerEntries
	n := int64(log * (1 / unit))
	y := log - float64(n)*unit
	scale := math.Float64frombits(math.Float64bits(powerTable[n&(powerEntries-1)].exp) + uint64(n>>powerBits)<<mantissaBits)
	return scale * (1 + y + y*y*(1.0/2+y*(1.0/6)+y*y*(1.0/24)))
}
