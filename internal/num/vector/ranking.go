package vector

// Lanes is the number of values that one instruction takes.
const Lanes = 8

// Padded rounds a length up to whole vectors.
func Padded(n int) int { return (n + Lanes - 1) &^ (Lanes - 1) }

// Best returns the first index at which rate times weight is largest, and how many products equal
// that one. If none is positive, both are 0. The length of weights must be Padded.
func Best(rates, weights []float32) (index, count int) {
	rates = rates[:len(weights)] // panics if there are too few, which the assembly would not notice
	if hasAVX2 && len(weights) > 0 && len(weights)%Lanes == 0 {
		return bestAVX(&rates[0], &weights[0], len(weights))
	}
	return best(rates, weights)
}

func best(rates, weights []float32) (index, count int) {
	var most float32
	for i, w := range weights {
		if product := rates[i] * w; product > most {
			most = product
			index = i
			count = 1
		} else if product == most && count > 0 {
			count++
		}
	}
	return index, count
}

// Decay multiplies each value by keep, and raises it to least. The length must be Padded.
func Decay(values []float64, keep, least float64) {
	if hasAVX2 && len(values) > 0 && len(values)%Lanes == 0 {
		decayAVX(&values[0], len(values), keep, least)
		return
	}
	decay(values, keep, least)
}

func decay(values []float64, keep, least float64) {
	for i, x := range values {
		values[i] = max(x*keep, least)
	}
}

// Invert sets each result to the reciprocal of a value. The length must be Padded.
func Invert(results []float32, values []float64) {
	results = results[:len(values)] // panics if there are too few, which the assembly would not notice
	if hasAVX2 && len(values) > 0 && len(values)%Lanes == 0 {
		invertAVX(&results[0], &values[0], len(values))
		return
	}
	invert(results, values)
}

func invert(results []float32, values []float64) {
	for i, x := range values {
		results[i] = float32(1 / x)
	}
}
