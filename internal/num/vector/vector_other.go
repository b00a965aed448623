//go:build !amd64

package vector

const hasAVX2 = false

func bestAVX(*float32, *float32, int) (index, count int)                    { return 0, 0 }
func decayAVX(*float64, int, float64, float64)                              {}
func scaleAVX(_, _ *Row, _ float32)                                         {}
func effectiveSINRsAVX(_, _, _ *Row)                                        {}
func layerSINRsAVX(_, _, _ *Row)                                            {}
func levelsAVX(_ *Row, _, _, _ float32, _ *Row, _ *[3]*Row, _ *[3]float32)  {}
func addScaledAVX(_, _ *float32, _ int, _ float32)                          {}
func sumMSEAVX(_, _ *float32, _ int, _ float32) float32                     { return 0 }
func sumCapacitiesAVX(*Row, int32, float32, float32, *[256]float32) float32 { return 0 }

// Prefetch does nothing here.
func Prefetch(*Row) {}
