package vector

// Lanes is the number of values that one instruction takes.
const Lanes = 8

// vectorised is how many of n values the vector instructions take. The rest are done one by one.
func vectorised(n int) int {
	if !hasAVX2 {
		return 0
	}
	return n - n%Lanes
}

// Best returns the first index at which rate times weight is largest, and how many products equal that one. If none is
// positive, both are 0.
func Best(rates, weights []float32) (index, count int) {
	rates = rates[:len(weights)] // panics if there are too few, which the assembly would not notice
	done := vectorised(len(weights))
	if done > 0 {
		index, count = bestAVX(&rates[0], &weights[0], done)
	}
	return best(rates, weights, done, index, count)
}

// best goes on from a position, before which index and count are the answer.
func best(rates, weights []float32, from, index, count int) (int, int) {
	var most float32
	if count > 0 {
		most = rates[index] * weights[index]
	}
	for i := from; i < len(weights); i++ {
		if product := rates[i] * weights[i]; product > most {
			most = product
			index = i
			count = 1
		} else if product == most && count > 0 {
			count++
		}
	}
	return index, count
}

// Decay multiplies each value by keep, and raises it to least.
func Decay(values []float64, keep, least float64) {
	done := vectorised(len(values))
	if done > 0 {
		decayAVX(&values[0], done, keep, least)
	}
	decay(values[done:], keep, least)
}

func decay(values []float64, keep, least float64) {
	for i, x := range values {
		values[i] = max(x*keep, least)
	}
}
