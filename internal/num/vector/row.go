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

// EffectiveSINR is the SINR of a flat channel that stands for one whose gain varies. It goes from
// level × mean at low levels, where information is linear in the gain, to level × soft at high ones.
func EffectiveSINR(level, mean, soft float32) float32 {
	sinr := float32(level * mean)
	return sinr * ((1 + float32(level*soft)) / (1 + sinr))
}

// EffectiveSINRs turns each level of a row into its EffectiveSINR.
func EffectiveSINRs(levels, means, softs *Row) {
	if hasAVX2 {
		effectiveSINRsAVX(levels, means, softs)
		return
	}
	effectiveSINRs(levels, means, softs)
}

func effectiveSINRs(levels, means, softs *Row) {
	for b, level := range levels {
		levels[b] = EffectiveSINR(level, means[b], softs[b])
	}
}

// LayerSINR is that of each of two layers that share a level, behind an MMSE receiver. gain is the
// mean of |column|² over the two columns of the channel H, and det is |det H|².
func LayerSINR(level, gain, det float32) float32 {
	perLayer := level / 2
	g := float32(perLayer * gain)
	return (g + float32(perLayer*perLayer*det)) / (1 + g)
}

// LayerSINRs turns each level of a row into its LayerSINR.
func LayerSINRs(levels, gains, dets *Row) {
	if hasAVX2 {
		layerSINRsAVX(levels, gains, dets)
		return
	}
	layerSINRs(levels, gains, dets)
}

func layerSINRs(levels, gains, dets *Row) {
	for b, level := range levels {
		levels[b] = LayerSINR(level, gains[b], dets[b])
	}
}

// Interferers are three rows, each with a weight.
type Interferers struct {
	Rows    [3]*Row
	Weights [3]float32
}

// Levels writes signal / (noise + weight × steady + the weighted rows of fading).
func Levels(to *Row, signal, noise, weight float32, steady *Row, fading *Interferers) {
	if hasAVX2 {
		levelsAVX(to, signal, noise, weight, steady, &fading.Rows, &fading.Weights)
		return
	}
	levels(to, signal, noise, weight, steady, fading)
}

func levels(to *Row, signal, noise, weight float32, steady *Row, fading *Interferers) {
	for b := range to {
		sum := noise + float32(weight*steady[b])
		for i, row := range fading.Rows {
			sum += float32(fading.Weights[i] * row[b])
		}
		to[b] = signal / sum
	}
}

// AddScaled adds from × by to to, which is no longer than from.
func AddScaled(to, from []float32, by float32) {
	from = from[:len(to)]
	if hasAVX2 && len(to) > 0 && len(to)%Lanes == 0 {
		addScaledAVX(&to[0], &from[0], len(to), by)
		return
	}
	addScaled(to, from, by)
}

func addScaled(to, from []float32, by float32) {
	for i := range to {
		to[i] += float32(from[i] * by)
	}
}

// SumMSE adds up noise / (noise + level × gain) over some PRBs: an MMSE equaliser's mean squared error.
func SumMSE(gains, noises []float32, level float32) float32 {
	noises = noises[:len(gains)]
	if hasAVX2 && len(gains) > 0 {
		return sumMSEAVX(&gains[0], &noises[0], len(gains), level)
	}
	return sumMSE(gains, noises, level)
}

// sumMSE adds in the order of the vector instructions, so that every CPU gives the same bits.
func sumMSE(gains, noises []float32, level float32) float32 {
	var s [Lanes]float32
	for i, gain := range gains {
		s[i%Lanes] += noises[i] / (noises[i] + float32(level*gain))
	}
	return ((s[0] + s[4]) + (s[1] + s[5])) + ((s[2] + s[6]) + (s[3] + s[7]))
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
