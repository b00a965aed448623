package metrics

import (
	"fmt"
	"math"
	"strings"
	"time"

	"netsim/internal/num/fmath"
)

// The measured time is cut into equal batches. Its start is the first quarter of them, and its end the second half.
const (
	batches      = 20
	startBatches = batches / 4
	endBatches   = batches / 2
)

// drift is one direction's figures, batch by batch.
type drift struct {
	fullBuffer [batches]int64 // bytes delivered to full-buffer UEs, which only the network limits
	othersPRBs [batches]int64 // that the other UEs took
	logDelay   [batches]mean  // of completed flows, in ms; the logarithm keeps a few slow flows from deciding
	growth     [batches]int64 // of the other UEs' backlog, in bytes
	offered    int64          // to those UEs
}

// batch returns the direction's figures and the index of the current batch, or nil if no drift is looked for now.
func (b *bearer) batch() (*drift, int) {
	const shortest = batches * 10 * time.Millisecond // a radio frame for each batch
	r := b.cell.Recorder
	if !r.measuring || r.sc.Duration < shortest {
		return nil, 0
	}
	return &r.checks.drift[b.direction], min(batches-1, int((r.sim.Now()-r.sc.Warmup)/(r.sc.Duration/batches)))
}

// checkBytes takes bytes that have arrived, been delivered or been dropped.
func (b *bearer) checkBytes(offered, delivered, dropped int64) {
	switch d, i := b.batch(); {
	case d == nil:
	case b.fullBuffer():
		d.fullBuffer[i] += delivered
	default:
		d.offered += offered
		d.growth[i] += offered - delivered - dropped
	}
}

// checkPRBs takes those of one transmission.
func (b *bearer) checkPRBs(prbs int) {
	d, i := b.batch()
	if d != nil && !b.fullBuffer() {
		d.othersPRBs[i] += int64(prbs)
	}
}

// checkDelay leaves out traces, whose flows need not be alike over time.
func (b *bearer) checkDelay(ms float64) {
	d, i := b.batch()
	if d != nil && b.model != "trace" {
		d.logDelay[i].add(math.Log(ms))
	}
}

// A change is a drift if it is both large enough to matter and beyond chance. Neighbouring batches are correlated, so
// the standard errors are too small, and it takes more of them than usual.
const (
	notableChange  = 0.1
	standardErrors = 6
)

func (r *Recorder) driftWarning(of direction) string {
	d := &r.checks.drift[of]
	var prbs [2]int64 // of one cell, in the measured time
	for k := range r.cfg.Carriers {
		have := r.supply(k, r.sc.Warmup)
		prbs[dl] += have.dlPRBs
		prbs[ul] += have.ulPRBs
	}
	var found []string
	for _, finding := range []string{d.throughputDrift(prbs[of] * int64(len(r.cells))), d.delayDrift(), d.backlogDrift()} {
		if finding != "" {
			found = append(found, finding)
		}
	}
	if found == nil {
		return ""
	}
	return fmt.Sprintf("%s figures drift: %s; they depend on warmup and duration, so warm up for longer, or lower a load that the cell cannot carry",
		directionNames[of], strings.Join(found, ", and "))
}

// throughputDrift takes the full buffers' bytes over the PRBs that other UEs left them, of so many in all. A burst
// that happens to come early or late is thus no drift.
func (d *drift) throughputDrift(prbs int64) string {
	var perBatch [batches]mean
	for i, bytes := range d.fullBuffer {
		perBatch[i] = mean{sum: float64(bytes), n: max(1, prbs/batches-d.othersPRBs[i])}
	}
	start, end, sure := compare(&perBatch)
	if !sure || math.Abs(end-start) < notableChange*max(start, end) {
		return ""
	}
	verb := "rose"
	if end < start {
		verb = "fell"
	}
	return fmt.Sprintf("full-buffer throughput %s from the first quarter of the measured time to the second half, by %s%% of the higher figure",
		verb, figure(100*math.Abs(end-start)/max(start, end)))
}

func (d *drift) delayDrift() string {
	const fewFlows = 10
	if pool(d.logDelay[:startBatches]).n < fewFlows || pool(d.logDelay[batches-endBatches:]).n < 2*fewFlows {
		return ""
	}
	start, end, sure := compare(&d.logDelay)
	if !sure || math.Abs(end-start) < math.Log(1+notableChange) {
		return ""
	}
	return fmt.Sprintf("the typical flow delay went from %s ms in the first quarter of the measured time to %s ms in the second half",
		figure(fmath.Exp(start)), figure(fmath.Exp(end)))
}

// backlogDrift looks for a steady growth or fall. A stable queue gives back in one batch what it gained in another.
func (d *drift) backlogDrift() string {
	var total, squares float64
	for _, bytes := range d.growth {
		total += float64(bytes)
	}
	for _, bytes := range d.growth {
		squares += square(float64(bytes) - total/batches)
	}
	standardError := math.Sqrt(squares * batches / (batches - 1))
	if math.Abs(total) <= standardErrors*standardError || math.Abs(total) < notableChange*float64(d.offered) {
		return ""
	}
	if total < 0 {
		return fmt.Sprintf("the queues shrank steadily, by %s MB", figure(-total/1e6))
	}
	return fmt.Sprintf("the queues grew steadily, by %s MB", figure(total/1e6))
}

// compare returns the means of the start and of the end, and whether they differ by more than chance. The spread comes
// from the end alone, since a transient would inflate that of the start and so hide itself.
func compare(all *[batches]mean) (start, end float64, sure bool) {
	last := all[batches-endBatches:]
	first, rest := pool(all[:startBatches]), pool(last)
	start, end = first.value(), rest.value()
	var squares float64
	for _, batch := range last {
		squares += square(batch.sum - float64(end*float64(batch.n)))
	}
	varianceOfSample := squares * endBatches / (endBatches - 1) / float64(rest.n)
	standardError := math.Sqrt(varianceOfSample/float64(first.n) + varianceOfSample/float64(rest.n))
	return start, end, math.Abs(end-start) > standardErrors*standardError
}

func pool(parts []mean) (all mean) {
	for _, part := range parts {
		all.sum += part.sum
		all.n += part.n
	}
	return all
}

// square has a conversion that forbids a fused multiply-add.
func square(x float64) float64 { return float64(x * x) }
