package vector

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

//go:noescape
func bestAVX(rates, weights *float32, n int) (index, count int)

//go:noescape
func decayAVX(values *float64, n int, keep, least float64)

//go:noescape
func scaleAVX(to, from *Row, by float32)

//go:noescape
func effectiveSINRsAVX(levels, means, softs *Row)

//go:noescape
func layerSINRsAVX(levels, gains, dets *Row)

//go:noescape
func levelsAVX(to *Row, signal, noise, weight float32, steady *Row, rows *[3]*Row, weights *[3]float32)

//go:noescape
func addScaledAVX(to, from *float32, n int, by float32)

//go:noescape
func sumMSEAVX(gains, noises *float32, n int, level float32) float32

//go:noescape
func sumCapacitiesAVX(sinrs *Row, n int32, ceiling, octave float32, mantissas *[256]float32) float32

// Prefetch starts to load a row into the cache, and does not wait for it. It also loads the cache line that follows,
// since a table of rows is mostly read in order.
//
//go:noescape
func Prefetch(row *Row)
