package mac

// ErrorFloor estimates the share of blocks that are reported as failed whatever their MCS, as when a missed assignment
// or lost feedback reads as NACK. It is fed the outcomes of probes, which are blocks with an ample margin.
type ErrorFloor struct{ failures, probes float32 }

// Add takes a probe's outcome. Older ones fade after so many more.
func (f *ErrorFloor) Add(failed bool, memory float32) {
	retention := 1 - 1/memory
	f.probes = f.probes*retention + 1
	f.failures *= retention
	if failed {
		f.failures++
	}
}

// Rate is the estimate, starting from a prior that counts as so many probes.
func (f *ErrorFloor) Rate(prior, priorProbes float32) float32 {
	return (f.failures + prior*priorProbes) / (f.probes + priorProbes)
}

// Probes is how many the estimate rests on.
func (f *ErrorFloor) Probes() float32 { return f.probes }
