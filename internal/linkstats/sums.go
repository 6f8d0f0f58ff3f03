package linkstats

import "math"

// Sums add up some links: those that a node sends, those that it receives, or all of a network's.
type Sums[F float32 | float64] struct {
	// Each of these fades at each of the Rates.
	Links, FirstLinks, OneWay, Strength [Rates]F
	// These fade at the slow rate.
	FirstOneWay               F // first links of a pair that came without their reverse
	Replies                   F // first links whose reverse had been there at an earlier step
	NewPairs                  F // first links whose reverse had not
	LogWeight, FirstLogWeight F // of Links and of FirstLinks
	// Growth is the newest step's change in log weight, over its links that are not first links.
	Growth F
}

// event is one direction of a link, with what was known of its pair before.
type event struct {
	first, oneWay, newPair   bool
	ratio, logWeight, growth float32
}

func (s *Sums[F]) add(e *event) {
	addToAll(&s.Links, 1)
	addToAll(&s.Strength, F(e.ratio))
	s.LogWeight += F(e.logWeight)
	s.Growth += F(e.growth)
	if e.oneWay {
		addToAll(&s.OneWay, 1)
	}
	if !e.first {
		return
	}
	addToAll(&s.FirstLinks, 1)
	s.FirstLogWeight += F(e.logWeight)
	if !e.newPair {
		s.Replies++
		return
	}
	s.NewPairs++
	if e.oneWay {
		s.FirstOneWay++
	}
}

func (s *Sums[F]) merge(other *Sums[F]) {
	for rate := range Rates {
		s.Links[rate] += other.Links[rate]
		s.FirstLinks[rate] += other.FirstLinks[rate]
		s.OneWay[rate] += other.OneWay[rate]
		s.Strength[rate] += other.Strength[rate]
	}
	s.FirstOneWay, s.Replies, s.NewPairs = s.FirstOneWay+other.FirstOneWay, s.Replies+other.Replies, s.NewPairs+other.NewPairs
	s.LogWeight, s.FirstLogWeight, s.Growth = s.LogWeight+other.LogWeight, s.FirstLogWeight+other.FirstLogWeight, s.Growth+other.Growth
}

func addToAll[F float32 | float64](sums *[Rates]F, x F) {
	for rate := range sums {
		sums[rate] += x
	}
}

// fade lets so many steps pass.
func (s *Sums[F]) fade(steps int32) {
	if steps == 0 {
		return
	}
	for rate := range Rates {
		left := F(faded(rate, steps))
		s.Links[rate] *= left
		s.FirstLinks[rate] *= left
		s.OneWay[rate] *= left
		s.Strength[rate] *= left
	}
	left := F(faded(Slow, steps))
	s.FirstOneWay, s.Replies, s.NewPairs = s.FirstOneWay*left, s.Replies*left, s.NewPairs*left
	s.LogWeight, s.FirstLogWeight, s.Growth = s.LogWeight*left, s.FirstLogWeight*left, 0
}

// role is a node's sums as of the last step at which they grew. They fade only
// when touched, so that a step costs nothing for the nodes that it leaves out.
type role struct {
	Sums[float32]
	step int32
}

func (r *role) at(step int32) *Sums[float32] {
	r.fade(step - r.step)
	r.step = step
	return &r.Sums
}

// fading holds the powers of each retention. The last is 0, and serves for all later ones.
var fading = func() (powers [256][Rates]float32) {
	for steps := range len(powers) - 1 {
		for rate := range Rates {
			if power := math.Pow(retention[rate], float64(steps)); power > 1e-12 {
				powers[steps][rate] = float32(power)
			}
		}
	}
	return powers
}()

func faded(rate int, steps int32) float32 { return fading[min(int(steps), len(fading)-1)][rate] }
