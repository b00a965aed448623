// This program uses netsim from another module, to compare two codebooks when DCIs are often missed.
//
//	go run -mod=mod .
package main

import (
	"context"
	"fmt"
	"log"

	"netsim"
	"netsim/configs"
)

func main() {
	scenario, err := configs.Load("default", "duration=1s", "errors.dci_miss=10%")
	if err != nil {
		log.Fatal(err)
	}
	for _, codebook := range []string{"fixed", "rel13"} {
		scenario.HARQACK.Codebook = codebook
		summary, err := netsim.Run(context.Background(), scenario, netsim.Options{}) // Options.Dir would keep the tables
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %.1f Mbit/s, %d codebooks of the wrong size\n", codebook, summary.DL.ThroughputMbps, summary.CodebookSizeErrors)
	}
}
