package online

// UpdateBatch is Update for examples that share something which no later ones will, such
// as a holiday. Their last feature stands for it, and is the same in all of them. Its coefficient is
// fitted and then integrated out, so that many examples of one batch do not pass for independent evidence.
// The result has one feature less than the examples.
func (m Method) UpdateBatch(last Regression, examples []Example) Regression {
	if len(examples) == 0 {
		return last
	}
	fitted := m.Update(last, examples)
	n := len(fitted.coefficients) - 1
	shared := fitted.curvature[triangular(n, 0):]
	next := Regression{fitted.coefficients[:n], fitted.curvature[:triangular(n, 0)]}
	for i := range n {
		for j := range i + 1 { // the Schur complement
			at := &next.curvature[triangular(i, j)]
			*at = float32(float64(*at) - float64(shared[i])*float64(shared[j])/(float64(shared[n])*(1+damping)+m.Ridge))
		}
	}
	return next
}
