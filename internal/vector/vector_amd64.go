package vector

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

var hasAVX = cpu.X86.HasAVX && cpu.X86.HasPOPCNT

//go:noescape
func rankAVX(bids []Bid)

//go:noescape
func topAVX(values []float32) (index, count int)

// Prefetch starts loading a cache line, and does not wait for it.
//
//go:noescape
func Prefetch(p unsafe.Pointer)
