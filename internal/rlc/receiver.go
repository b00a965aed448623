package rlc

// receiver is the receiving side of an entity. Its state variables count on without wrapping.
type receiver struct {
	*Profile
	statusDue bool  // a report goes in the next block
	statusAt  int64 // t-StatusProhibit, while it holds a report back
	reorderAt int64 // t-Reordering

	low        int64 // VR(R) or VR(UR)
	high       int64 // VR(H) or VR(UH)
	reportable int64 // VR(MS), in AM
	settled    int64 // all bytes before it are delivered or lost
	awaited    int64 // VR(X) or VR(UX)

	sink Sink
	obs  Observer

	// AM
	slots       ring[slot] // from VR(R) up to VR(H)
	segments    pieces     // of the PDUs that are not complete
	missing     int64      // incomplete PDUs below VR(MS)
	prohibitEnd int64      // when t-StatusProhibit runs out

	// UM
	held     ring[heldPDU] // from VR(UR) up to VR(UH)
	expected int64         // the count of the PDU that continues the stream
}

// deliver hands up all SDUs before a boundary that have not been settled.
func (r *receiver) deliver(boundary int64) {
	if from := r.settled; boundary > from {
		r.settled = boundary
		r.sink.Deliver(from, boundary)
	}
}

// updateReordering stops t-Reordering once the gap that started it has closed, and starts it if
// there is another (5.1.2.2.3, 5.1.3.2.3).
func (r *receiver) updateReordering(now int64) {
	if r.awaited <= r.low || r.reorderAt == never {
		r.restartReordering(now, r.low)
	}
}

// restartReordering has t-Reordering run from now if a PDU at or beyond edge has been seen, and else stops it.
func (r *receiver) restartReordering(now, edge int64) {
	r.reorderAt = never
	if r.high > edge {
		r.reorderAt = now + int64(r.TReordering)
		r.awaited = r.high
	}
}

func (r *receiver) reset() {
	*r = receiver{
		Profile: r.Profile, obs: r.obs, sink: r.sink, settled: r.settled, reorderAt: never, statusAt: never,
		slots: r.slots.emptied(), segments: pieces{r.segments.emptied()},
	}
}
