package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Few distinct values make ties common.
func few(random *rand.Rand) float32 { return float32(random.IntN(8)-2) / 3 }

func TestBestAgreesWithItsTwinAndItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 5000 {
		n := trial % 53
		rates, weights, products := make([]float32, n), make([]float32, n), make([]float32, n)
		for i := range rates {
			rates[i], weights[i] = max(0, few(random)), [...]float32{few(random), random.Float32(), -1}[trial%3]
			products[i] = rates[i] * weights[i]
		}
		var want [2]int
		if most := slices.Max(append([]float32{0}, products...)); most > 0 {
			want = [2]int{slices.Index(products, most), len(slices.DeleteFunc(products, func(p float32) bool { return p != most }))}
		}
		twin := func(rates, weights []float32) (int, int) { return best(rates, weights, 0, 0, 0) }
		for _, f := range []func(_, _ []float32) (int, int){Best, twin} {
			if index, count := f(rates, weights); [2]int{index, count} != want {
				t.Fatalf("%v times %v: index %d and count %d, want %v", rates, weights, index, count, want)
			}
		}
	}
}

func TestDecayAgreesWithItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for trial := range 500 {
		values := make([]float64, trial%53)
		for i := range values {
			values[i] = math.Pow(10, 12*random.Float64()-6)
		}
		twin := slices.Clone(values)
		Decay(values, 0.99, 1e-3)
		if decay(twin, 0.99, 1e-3); !slices.Equal(values, twin) {
			t.Fatalf("decayed to %v, but in plain Go %v", values, twin)
		}
	}
}

func TestRowsAgreeWithTheirTwinsAndTheirDefinitions(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	power := func() float32 { return float32(math.Pow(10, 8*random.Float64()-4)) }
	for range 5000 {
		var row, fast, plain Row
		for b := range row {
			row[b] = power()
		}
		level, n := power(), 1+random.IntN(len(row))
		Scale(&fast, &row, level)
		if scale(&plain, &row, level); fast != plain {
			t.Fatalf("scaled to %v, but in plain Go %v", fast, plain)
		}
		check := func(what string, got, twin float32, want, tolerance float64) {
			if got != twin || math.Abs(float64(got)-want) > tolerance {
				t.Fatalf("%s of %v: %v, and in plain Go %v; want %v", what, row, got, twin, want)
			}
		}
		gains := make([]float32, 1+random.IntN(100))
		noises := make([]float32, len(gains))
		mse, capacities := 0.0, 0.0
		for prb := range gains {
			gains[prb] = power()
			noises[prb] = power()
			mse += 1 / (1 + float64(level)*float64(gains[prb])/float64(noises[prb]))
		}
		check("MSE", SumMSE(gains, noises, level), sumMSE(gains, noises, level), mse, 1e-5*mse)
		for _, sinr := range row[:n] {
			capacities += 10 * math.Log10(1+float64(min(sinr, level)))
		}
		check("capacities", SumCapacities(&row, n, level), sumCapacities(&row, n, level), capacities, 0.01*float64(n))
	}
}

func TestSINRsAgreeWithTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	draw := func() *Row {
		var row Row
		for b := range row {
			row[b] = float32(math.Pow(10, 8*random.Float64()-4))
		}
		return &row
	}
	for range 2000 {
		a, b, x := draw(), draw(), draw()
		fading := &Interferers{[3]*Row{b, draw(), draw()}, [3]float32(x[3:])}
		for name, twins := range map[string][2]func(*Row){
			"EffectiveSINRs": {func(r *Row) { EffectiveSINRs(r, a, b) }, func(r *Row) { effectiveSINRs(r, a, b) }},
			"LayerSINRs":     {func(r *Row) { LayerSINRs(r, a, b) }, func(r *Row) { layerSINRs(r, a, b) }},
			"Levels":         {func(r *Row) { Levels(r, x[0], x[1], x[2], a, fading) }, func(r *Row) { levels(r, x[0], x[1], x[2], a, fading) }},
			"AddScaled":      {func(r *Row) { AddScaled(r[:Lanes], a[:], x[0]) }, func(r *Row) { addScaled(r[:Lanes], a[:], x[0]) }},
		} {
			fast := *draw()
			plain := fast
			twins[0](&fast)
			twins[1](&plain)
			if fast != plain {
				t.Fatalf("%s gives %v, but in plain Go %v", name, fast, plain)
			}
		}
	}
}
