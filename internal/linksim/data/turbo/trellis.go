package turbo

// metrics has a path metric for each state of a register.
type metrics [8]int32

// unreachable is the metric of the states in which a terminated trellis cannot begin or end.
const unreachable int32 = -1 << 28

// maxLogMAP decodes one terminated constituent code. A branch gains u if its input bit is 1
// and p if its parity bit is 1. The trellis is written out so that it stays in registers.
func maxLogMAP(extrinsic, prior, parity []int32, alpha []metrics) {
	extrinsic, parity, alpha = extrinsic[:len(prior)], parity[:len(prior)], alpha[:len(prior)]
	const x = unreachable

	a0, a1, a2, a3, a4, a5, a6, a7 := int32(0), x, x, x, x, x, x, x
	for k, u := range prior {
		a, p := &alpha[k], parity[k]
		a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7] = a0, a1, a2, a3, a4, a5, a6, a7
		up := u + p
		a0, a1, a2, a3, a4, a5, a6, a7 =
			max(a0, a1+up), max(a2+u, a3+p), max(a4+p, a5+u), max(a6+up, a7),
			max(a0+up, a1), max(a2+p, a3+u), max(a4+u, a5+p), max(a6, a7+up)
	}

	b0, b1, b2, b3, b4, b5, b6, b7 := int32(0), x, x, x, x, x, x, x
	for k := len(prior) - 1; k >= 0; k-- {
		a, u, p := &alpha[k], prior[k], parity[k]
		zero := max(max(a[0]+b0, a[1]+b4, a[6]+b7, a[7]+b3), p+max(a[2]+b5, a[3]+b1, a[4]+b2, a[5]+b6))
		one := max(max(a[2]+b1, a[3]+b5, a[4]+b6, a[5]+b2), p+max(a[0]+b4, a[1]+b0, a[6]+b3, a[7]+b7))
		extrinsic[k] = one - zero
		up := u + p
		b0, b1, b2, b3, b4, b5, b6, b7 =
			max(b0, b4+up), max(b0+up, b4), max(b1+u, b5+p), max(b1+p, b5+u),
			max(b2+p, b6+u), max(b2+u, b6+p), max(b3+up, b7), max(b3, b7+up)
	}
}
