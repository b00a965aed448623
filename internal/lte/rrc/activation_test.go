package rrc

import "testing"

// 36.213 4.3: an element in subframe n takes effect in n + 8, and the timer starts then.
func TestSCellIsActiveFromEightSubframesAfterTheElement(t *testing.T) {
	const timer, element = 20, 100
	a := NewActivation(2, timer, 0)
	a.Activate(element, element)
	for n := int64(element); n < 2*element; n++ {
		if want := n >= element+8 && n < element+8+timer; a.Active(1, n) != want || !a.Active(0, n) {
			t.Errorf("subframe %d: the PCell is active: %v, the SCell: %v", n, a.Active(0, n), a.Active(1, n))
		}
	}
}
