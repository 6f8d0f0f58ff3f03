package fit

type vector [3]float64

func (v vector) within(lower, upper vector) vector {
	for i := range v {
		v[i] = min(max(v[i], lower[i]), upper[i])
	}
	return v
}

func (v vector) plus(times float64, w vector) vector {
	return vector{v[0] + times*w[0], v[1] + times*w[1], v[2] + times*w[2]}
}

func (v vector) dot(w vector) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }
