package radio

import (
	"math"
	"testing"
)

func TestDownlinkInterferenceFollowsWhatCellsSend(t *testing.T) {
	n := case1(21, true, "none")
	l := n.Drop(3, 1)
	var full, silent, first Subbands
	fill(&full, 1)
	first[0] = 1
	levels := func(t int64, others *Subbands) (data, control Subbands) {
		for cell := range n.Cells {
			n.Transmit(cell, 0, t, others[0], others, MaxSubbands)
		}
		l.Data(0, t, false, &data)
		l.Control(0, t).All(&control)
		return data, control
	}
	// Combining doubles the SINR at one antenna.
	loaded := 2 * math.Pow(10, l.GeometryDB/10)
	alone := 2 * math.Pow(10, (46-10*math.Log10(9e6)+l.CouplingGainDB+174-9)/10)
	for i, c := range []struct {
		sent *Subbands
		want [2]float64
	}{{&full, [2]float64{loaded, loaded}}, {&silent, [2]float64{alone, alone}}, {&first, [2]float64{loaded, alone}}} {
		data, control := levels(int64(i), c.sent)
		for j, got := range []float32{data[0], data[1], control[5]} {
			if want := c.want[j%2]; math.Abs(float64(got)/want-1) > 1e-3 {
				t.Errorf("case %d, figure %d: SINR %v, want %v", i, j, got, want)
			}
		}
	}
}

func TestUplinkInterferenceFallsOnItsOwnPRBsOfOtherCells(t *testing.T) {
	n := case1(21, true, "none")
	sender, neighbour, victim := n.Drop(0, 1, 1), n.Drop(0, 1, 2), n.Drop(5, 1, 3)
	sender.Radiate(0, 10, 4, 8)
	n.EndUplink(0)
	for prb := range n.ULPRBs {
		want := n.uplink.noise
		if own := neighbour.IoT(0)[prb]; own != want {
			t.Errorf("PRB %d of the sender's own cell rose to %v", prb, own)
		}
		if prb >= 10 && prb < 14 {
			want += 8 * sender.cross[5]
		}
		if got := victim.IoT(0)[prb]; math.Abs(float64(got/want)-1) > 1e-5 {
			t.Errorf("PRB %d: rise %v, want %v", prb, got, want)
		}
	}
}

// The lone cell's floor stands for a network in which every cell has a UE on every PRB.
func TestLoneCellHearsTheNetworksMeanUplinkInterference(t *testing.T) {
	const subframes = 10
	n, lone, mean := case1(57, true, "none"), case1(1, true, "none"), 0.0
	for s := range int64(subframes) {
		var l *Link
		for i := range n.Cells {
			l = n.Drop(i, 1, uint64(s), uint64(i))
			l.Radiate(s, 0, neighbourPRBs, l.PUSCHLevel(neighbourPRBs))
		}
		n.EndUplink(s)
		for _, rise := range n.uplink.iot[s&7] {
			mean += 10 * math.Log10(float64(rise[0])*n.floor) / subframes / float64(n.Cells)
		}
	}
	// A cell's interference varies by 2.5 dB, so the difference of 570 and 1,710 samples has a deviation of 0.12 dB.
	if gap := mean - 10*math.Log10(lone.uplinkFloor()); math.Abs(gap) > 0.4 {
		t.Errorf("the network's interference is %.2f dB above the lone cell's", gap)
	}
}
