package adaptive

import (
	"cmp"
	"math"
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// Reason is one thing that moved the adaptive model.
type Reason struct {
	Factor  string  `json:"factor"`   // a stable name
	Text    string  `json:"text"`     // the same for people
	LogOdds float64 `json:"log_odds"` // how far it moved the answer; above 0 is towards a link
}

// factor is a group of inputs that a user would name as one thing.
type factor int

const (
	networkLevel factor = iota
	pairHistory
	closeness
	sharedPartners
	nodeActivity
	newPartners
	linkTurnover
	nodeStanding
	partnerActivity
	cycle
	twoSides
	factors
)

var factorNames = [factors]string{
	"network_level", "pair_history", "geometry", "shared_partners", "node_activity",
	"new_partners", "link_turnover", "node_standing", "partner_activity", "cycle", "two_sides",
}

// stretch is the inputs from first up to the next stretch's.
type stretch struct {
	first  int
	factor factor
}

var nodeStretches = []stretch{
	{degreeNow, nodeActivity}, {newNow, newPartners}, {endedNow, linkTurnover},
	{nodeAge, nodeStanding}, {degreeInCycle, cycle}, {companySize, partnerActivity},
}

// stretches cover all inputs, and end with a mark.
var stretches = func() []stretch {
	all := []stretch{
		{constant, networkLevel}, {closedFormOdds, pairHistory}, {geometry, closeness}, {phi, pairHistory},
		{linkedInCycle, cycle}, {sharedAny, sharedPartners}, {bothActive, nodeActivity}, {ageGap, nodeStanding}, {sameSide, twoSides},
	}
	for _, node := range [2]int{busier, quieter} {
		for _, s := range nodeStretches {
			all = append(all, stretch{node + s.first, s.factor})
		}
	}
	for i, input := range contrasted {
		all = append(all, stretch{first: lesser + i})
		for _, s := range nodeStretches {
			if s.first <= input {
				all[len(all)-1].factor = s.factor
			}
		}
	}
	return append(all, stretch{wholeNet, networkLevel}, stretch{wholeNet + season, cycle}, stretch{first: allInputs})
}()

const (
	mostReasons = 3
	leastReason = 0.02 // in log odds
)

// Explain returns a pair's probability, and the main reasons that it differs
// from the closed form's, strongest first. terms must be the pair's.
func (f Forecaster) Explain(pair graph.Edge, terms engine.Terms) (float64, []Reason) {
	var w working
	f.work(&w, pair, f.Census.history.Link(pair), terms)
	reasons := make([]Reason, 0, mostReasons)
	if w.probability == w.closedForm {
		return w.probability, reasons
	}
	moves := f.Model.attribute(terms.Class, &w)
	var order [factors]factor
	for i := range order {
		order[i] = factor(i)
	}
	slices.SortStableFunc(order[:], func(a, b factor) int { return cmp.Compare(math.Abs(moves[b]), math.Abs(moves[a])) })
	for _, k := range order[:mostReasons] {
		if math.Abs(moves[k]) >= leastReason {
			reasons = append(reasons, Reason{factorNames[k], f.Census.phrase(k, pair, terms, w.shared), math.Round(1000*moves[k]) / 1000})
		}
	}
	return w.probability, reasons
}

// attribute divides the move from the closed form's log odds among the factors.
// Each input moves it by its distance from a typical pair's, times the model's
// slope at this pair. What remains is common to all pairs.
func (m *Model) attribute(class engine.Class, w *working) (moves [factors]float64) {
	c := &m.Classes[class]
	var (
		sums   [factors]hidden
		slopes hidden
	)
	for i, s := range stretches[:len(stretches)-1] {
		x := w.inputs[s.first:stretches[i+1].first]
		if s.first < wholeNet {
			dense.AddRows(sums[s.factor][:], x, 1, m.Network.weights()[s.first*units:], units, len(x))
		}
		for j, value := range x {
			moves[s.factor] += float64(value * c.Slopes[s.first+j])
		}
	}
	m.Network.sensitivity(class, &w.hidden, c.Depth, &slopes)
	for k := range moves {
		moves[k] += float64(dense.Dot(sums[k][:], slopes[:]))
	}
	// Lifting the closed form off its bounds is the first part of the move.
	from := logit(w.closedForm)
	moves[pairHistory] += w.start - from
	if class == engine.NeverLinked { // whose closed form is all geometry
		moves[closeness], moves[pairHistory] = moves[closeness]+moves[pairHistory], 0
	}
	learned, rest := w.learned-from, w.learned-from
	for _, move := range moves {
		rest -= move
	}
	moves[networkLevel] += rest
	share := float64(c.Trust)
	if math.Abs(learned) > 1e-6 {
		share = (logit(w.probability) - from) / learned
	}
	for k := range moves {
		moves[k] *= share
	}
	return moves
}
