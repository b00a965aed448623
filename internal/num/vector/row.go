package vector

import "netsim/internal/num/fmath"

// Row has a value for each subband.
type Row = [13]float32

// Scale multiplies a row by a factor.
func Scale(to, from *Row, by float32) {
	if hasAVX2 {
		scaleAVX(to, from, by)
		return
	}
	scale(to, from, by)
}

func scale(to, from *Row, by float32) {
	for b, x := range from {
		to[b] = x * by
	}
}

// SumMSE adds up 1 / (1 + level × gain) over the PRBs from first up to end, in subbands of size PRBs.
func SumMSE(gains *Row, level float32, size, first, end int) float32 {
	if hasAVX2 {
		return sumMSEAVX(gains, level, int32(size), int32(first), int32(end))
	}
	return sumMSE(gains, level, size, first, end)
}

func sumMSE(gains *Row, level float32, size, first, end int) (sum float32) {
	for b := first / size; b*size < end; b++ {
		sum += float32(min(end, (b+1)*size)-max(first, b*size)) / (1 + float32(level*gains[b]))
	}
	return sum
}

// SumCapacities adds up FastDB(1 + SINR) over the first n subbands, each SINR up to a ceiling.
func SumCapacities(sinrs *Row, n int, ceiling float32) float32 {
	if hasAVX2 {
		return sumCapacitiesAVX(sinrs, int32(n), ceiling, fmath.OctaveDB, &fmath.MantissaDB)
	}
	return sumCapacities(sinrs, n, ceiling)
}

func sumCapacities(sinrs *Row, n int, ceiling float32) (sum float32) {
	for _, s := range sinrs[:n] {
		sum += fmath.FastDB(1 + min(s, ceiling))
	}
	return sum
}
