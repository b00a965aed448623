package netsim_test

import (
	"context"
	"fmt"
	"log"

	"netsim"
	"netsim/configs"
)

// A UE that misses its last assignment cannot tell from a counter DAI, and reports too few bits.
// A fixed codebook always has the right size.
func ExampleRun() {
	scenario, err := configs.Load("default", "duration=200ms", "warmup=50ms", "errors.dci_miss=5%", "errors.false_grant=0")
	if err != nil {
		log.Fatal(err)
	}
	for _, codebook := range []string{"counter", "fixed"} {
		scenario.HARQACK.Codebook = codebook
		summary, err := netsim.Run(context.Background(), scenario, netsim.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: size errors on over 2%% of the occasions: %v\n", codebook, 50*summary.CodebookSizeErrors > summary.HARQACKExpected)
	}
	// Output:
	// counter: size errors on over 2% of the occasions: true
	// fixed: size errors on over 2% of the occasions: false
}
