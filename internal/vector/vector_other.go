//go:build !amd64

package vector

import "unsafe"

const hasAVX = false

func rankAVX(bids []Bid)                         { rank(bids) }
func topAVX(values []float32) (index, count int) { return top(values) }

// Prefetch does nothing here.
func Prefetch(unsafe.Pointer) {}
