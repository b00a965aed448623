package radio

import (
	"testing"

	"netsim/internal/num/rng"
)

// Every run that fades pays this once.
func BenchmarkNewTrace(b *testing.B) {
	random := rng.New(1, "trace")
	for b.Loop() {
		newTrace(profiles["eva"], 8*180e3, &random)
	}
}
