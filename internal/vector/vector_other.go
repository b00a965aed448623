//go:build !amd64

package vector

const hasAVX = false

func rankAVX(bids []Bid)                         { rank(bids) }
func topAVX(values []float32) (index, count int) { return top(values) }
func reachedAVX(s *Steps, x float32) int         { return reached(s, x) }

// Prefetch does nothing here.
func Prefetch(*float32) {}
