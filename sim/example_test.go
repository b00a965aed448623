package sim_test

import (
	"fmt"
	"time"

	"netsim/sim"
)

// A sender repeats a message every 8 ms until it is acknowledged.
func Example() {
	s := sim.New()
	defer s.Close()

	ack := s.Event()
	s.Process(func(p *sim.Process) {
		for !ack.Processed() {
			fmt.Println(p.Now(), "send")
			p.Wait(p.AnyOf(ack, p.Timeout(8*time.Millisecond)))
		}
		fmt.Println(p.Now(), "acknowledged")
	})
	s.NewTimer(0, func() { ack.Trigger() }).Set(20 * time.Millisecond)

	s.RunUntil(time.Second)
	// Output:
	// 0s send
	// 8ms send
	// 16ms send
	// 20ms acknowledged
}
