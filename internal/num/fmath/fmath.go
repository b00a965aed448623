// Package fmath has the exponentials and decibel conversions that results depend on.
//
// On amd64, math.Exp and all that is built on it pick their code by CPU, so two nodes of a
// cluster may differ in the last bit. These functions do not.
package fmath

import "math"

// Exp returns e^x, with a relative error below 1e-13.
func Exp(x float64) float64 {
	switch {
	case x < -745:
		return 0
	case x > 710:
		return math.Inf(1)
	}
	k := math.Floor(x*math.Log2E + 0.5)
	r := x - float64(k*math.Ln2)
	// The Taylor series, by Horner's rule. The conversions keep the compiler from fusing a product with its sum.
	sum := 1.0 / 39916800
	sum = 1.0/3628800 + float64(sum*r)
	sum = 1.0/362880 + float64(sum*r)
	sum = 1.0/40320 + float64(sum*r)
	sum = 1.0/5040 + float64(sum*r)
	sum = 1.0/720 + float64(sum*r)
	sum = 1.0/120 + float64(sum*r)
	sum = 1.0/24 + float64(sum*r)
	sum = 1.0/6 + float64(sum*r)
	sum = 1.0/2 + float64(sum*r)
	sum = 1 + float64(sum*r)
	sum = 1 + float64(sum*r)
	if math.Abs(k) < 1000 { // 2^k is a normal number
		return sum * math.Float64frombits(uint64(1023+int(k))<<52)
	}
	return math.Ldexp(sum, int(k))
}

// Pow returns x^y for x >= 0.
func Pow(x, y float64) float64 {
	if y == 0 {
		return 1
	}
	return Exp(y * math.Log(x))
}

// Linear turns decibels into a power ratio.
func Linear(db float64) float64 { return Exp(db * (math.Ln10 / 10)) }

// DB turns a power ratio into decibels.
func DB(ratio float64) float64 { return math.Log(ratio) * (10 / math.Ln10) }

// FastDB is DB to within 0.01 dB for a positive ratio, by table, for hot paths.
// Zero gives about -382 dB.
func FastDB(ratio float32) float32 {
	b := math.Float32bits(ratio)
	return float32(float32(int32(b>>23)-127)*OctaveDB) + MantissaDB[uint8(b>>15)]
}

// OctaveDB is a factor of 2.
const OctaveDB = 10 * math.Ln2 / math.Ln10

// MantissaDB is the table of FastDB, by the first 8 bits of the mantissa.
var MantissaDB = func() (t [256]float32) {
	for i := range t {
		t[i] = float32(DB(1 + (float64(i)+0.5)/256))
	}
	return t
}()

// Bit is 1 for true. Adding it takes no branch, which matters where a condition is a toss-up.
func Bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
