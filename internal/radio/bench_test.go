package radio

import (
	"testing"

	"netsim/internal/num/rng"
)

// Every run that fades pays this once.
func BenchmarkNewTrace(b *testing.B) {
	random := rng.New(1, "trace")
	for b.Loop() {
		newTrace(newMultipath(profiles["eva"], &random), Carrier{PRBs: 100, SubbandPRBs: 8})
	}
}
