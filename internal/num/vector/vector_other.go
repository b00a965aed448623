//go:build !amd64

package vector

const hasAVX2 = false

func bestAVX(*float32, *float32, int) (index, count int)                    { return 0, 0 }
func decayAVX(*float64, int, float64, float64)                              {}
func scaleAVX(_, _ *Row, _ float32)                                         {}
func sumMSEAVX(*Row, float32, int32, int32, int32) float32                  { return 0 }
func sumCapacitiesAVX(*Row, int32, float32, float32, *[256]float32) float32 { return 0 }

// Prefetch does nothing here.
func Prefetch(*Row) {}
