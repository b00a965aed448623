package metrics

// cause is the first thing that went wrong. None is zero, so cmp.Or picks the first of several.
type cause uint8

const (
	noCause cause = iota
	dataChannel
	missedGrant
	falseGrant
	pucchNoise
	pucchCollision
	codebookSize
	codebookOrder
	bundling
	withheld
	nackToACK
	ackToNACK
	puschCollision
	spuriousTimer
	fullQueue
	causes
)

func (cause) Labels() []string {
	return []string{
		"none", "data-channel", "missed-grant", "false-grant", "pucch-noise", "pucch-collision", "codebook-size", "codebook-order",
		"bundling", "withheld-feedback", "phich-nack-to-ack", "phich-ack-to-nack", "pusch-collision", "spurious-rlc-timer", "full-queue",
	}
}

type layer uint8

const (
	harqLayer layer = iota
	rlcLayer
	droppedBytes
	unusedPUSCH
	layers
)

func (layer) Labels() []string { return []string{"harq", "rlc", "dropped-bytes", "unused-pusch"} }

// ledger counts by root cause.
type ledger [2][layers][causes]struct{ count, halfPRBs int64 }

func (l *ledger) add(d direction, at layer, c cause, count int64, halfPRBs int) {
	if c == noCause {
		panic("metrics: a loss without a cause")
	}
	l[d][at][c].count += count
	l[d][at][c].halfPRBs += int64(halfPRBs)
}

// restart forgets the warm-up, except for the bytes, which are counted over the whole run.
func (l *ledger) restart() {
	for d := range l {
		kept := l[d][droppedBytes]
		clear(l[d][:])
		l[d][droppedBytes] = kept
	}
}

func (l *ledger) rows() (rows []causeRow) {
	for d := dl; d <= ul; d++ {
		for at := range layers {
			for c := dataChannel; c < causes && (d == ul || at != unusedPUSCH); c++ {
				row := causeRow{d, at, c, l[d][at][c].count, l[d][at][c].halfPRBs / 2}
				if at == rlcLayer || at == droppedBytes {
					row.PRBs = -1
				}
				rows = append(rows, row)
			}
		}
	}
	return rows
}
