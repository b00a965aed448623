package vector

import "golang.org/x/sys/cpu"

var hasAVX = cpu.X86.HasAVX && cpu.X86.HasPOPCNT

//go:noescape
func rankAVX(bids []Bid)

//go:noescape
func topAVX(values []float32) (index, count int)

//go:noescape
func reachedAVX(s *Steps, x float32) int

// Prefetch starts to load a cache line, and does not wait for it.
//
//go:noescape
func Prefetch(value *float32)
