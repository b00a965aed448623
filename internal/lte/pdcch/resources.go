package pdcch

// ImplicitResource returns the PUCCH format 1a/1b resource, counted from the start of the implicit
// region, of a DCI whose first CCE is cce (36.213 10.1.3.1). m is the index of its subframe in set K
// as listed, and window the size of that set. A window of 1, as in FDD, gives cce.
func ImplicitResource(nPRB, m, window, cce int) int {
	if window == 1 {
		return cce
	}
	// Subframes are interleaved in blocks of about one control symbol's CCEs: N_c <= cce < N_c+1.
	low, high := 0, nPRB*8/36
	for c := 2; c <= 4 && cce >= high; c++ {
		low, high = high, nPRB*(12*c-4)/36
	}
	return (window-m-1)*low + m*high + cce
}

// ImplicitResources returns the size of the implicit region for a window of subframes with up to
// nCCE CCEs each. It leaves out the one more that channel selection needs for a second codeword.
func ImplicitResources(nPRB, window, nCCE int) int {
	if window == 0 || nCCE == 0 {
		return 0
	}
	return ImplicitResource(nPRB, window-1, window, nCCE-1) + 1
}

// PHICHSequences is the number of PHICHs in a group.
const PHICHSequences = 8

// PHICH returns group*8 + sequence for a PUSCH that starts at firstPRB and was granted with the
// cyclic shift field dmrs (36.213 9.1.2), within one set of groups.
func PHICH(firstPRB, dmrs, groups int) int {
	prb, shift, n := uint32(firstPRB), uint32(dmrs), uint32(groups)
	return int((prb+shift)%n*PHICHSequences + (prb/n+shift)%PHICHSequences)
}
