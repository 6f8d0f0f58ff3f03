package engine

// Class sorts pairs by their history.
type Class uint8

// The classes.
const (
	Linked      Class = iota // at the newest step
	Lapsed                   // at some earlier step only
	NeverLinked              // at no step
	Classes     = 3
)

func (c Class) String() string { return [Classes]string{"linked", "lapsed", "never_linked"}[c] }

// Terms are all that the closed form knows of a pair.
type Terms struct {
	Phi       float64
	Odds      float64 // g/(1 − g), of g_old if the pair has ever linked and of g_new if not
	OneMinusC float64 // 0 if the pair has ever linked
	Class     Class
	// NeverTogether says that the nodes were never present at the same step,
	// so that Odds assumes a typical angle between them.
	NeverTogether bool
}

// Clamp keeps a probability within [MinProbability, 1 − MinProbability].
func Clamp(p float64) float64 {
	if p < MinProbability {
		return MinProbability
	}
	if p > 1-MinProbability {
		return 1 - MinProbability
	}
	return p
}
