package dense

import "math"

// Adam holds the constants of one update by AdamW (Loshchilov and Hutter, 2019).
type Adam struct {
	Beta1, Beta2 float32 // what is kept of the gradient's mean, and of its mean square
	Shrink       float32 // what is kept of a parameter
	Rate         float32 // corrected for the bias of both means
	Epsilon      float32 // added to the root of the mean square
	Least        float32 // a parameter with a smaller square becomes 0, before it decays into denormals, which are slow
}

// Update moves some parameters, and their means and mean squares, given minus the gradient.
func (a Adam) Update(parameters, means, squares, descent []float32) {
	n := len(parameters)
	adam(parameters, means[:n], squares[:n], descent[:n], a)
}

func adamPlain(parameters, means, squares, descent []float32, a Adam) {
	for i, g := range descent {
		means[i] = g + float32(a.Beta1*(means[i]-g))
		squares[i] = float32(g*g) + float32(a.Beta2*(squares[i]-float32(g*g)))
		p := float32(a.Shrink*parameters[i]) + a.Rate*means[i]/(float32(math.Sqrt(float64(squares[i])))+a.Epsilon)
		if p*p < a.Least {
			p = 0
		}
		parameters[i] = p
	}
}
