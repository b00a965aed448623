package harq

import (
	"iter"
	"testing"

	"netsim/internal/lte/dci"
	"netsim/internal/lte/tbs"
	"netsim/internal/lte/uci"
)

// rvOrder is that of 36.321 5.4.2.2.
var rvOrder = [4]uint8{0, 2, 3, 1}

// sequences yields every sequence of so many choices.
func sequences[T any](choices []T, length int) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		sequence := make([]T, length)
		for number := 0; ; number++ {
			rest := number
			for i := range sequence {
				sequence[i] = choices[rest%len(choices)]
				rest /= len(choices)
			}
			if rest > 0 || !yield(sequence) {
				return
			}
		}
	}
}

// dlFate is what befalls one transmission and its feedback.
type dlFate struct {
	missed, decodable bool
	read              uci.Answer // whatever the UE sent
}

// The expectations follow the blocks by number, which neither machine knows. The UE sees only the number's parity, in
// the NDI, so after missing a whole block it takes the next for the one before (36.321 5.3.2.2).
func TestDownlinkOverEverySequenceOfFaults(t *testing.T) {
	var fates []dlFate
	for _, read := range []uci.Answer{uci.ACK, uci.NACK, uci.DTX} {
		fates = append(fates, dlFate{missed: true, read: read}, dlFate{read: read}, dlFate{decodable: true, read: read})
	}
	for _, policy := range []DLPolicy{{1, false}, {2, true}, {3, false}, {5, true}} {
		for story := range sequences(fates, 5) {
			checkDownlink(t, policy, story)
		}
	}
}

func checkDownlink(t *testing.T, policy DLPolicy, story []dlFate) {
	var enb DLSender
	var ue DLReceiver
	var block, sent, rvSteps, blockAtUE int
	decodedAtUE := false
	for i, fate := range story {
		var c dci.Codeword
		if sent == 0 {
			block++
			rvSteps = 0
			c = enb.SendNew(tbs.MCS{TBS: 1000})
		} else {
			c = enb.SendAgain()
		}
		sent++
		if c.NDI != (block%2 == 1) || c.RV != rvOrder[rvSteps%4] || c.TBS != 1000 || enb.Transmissions() != sent {
			t.Fatalf("%+v, %+v: step %d sends %+v", policy, story, i, c)
		}

		if !fate.missed {
			want := Combine
			if blockAtUE == 0 || (block-blockAtUE)%2 == 1 {
				want = DecodeNew
				decodedAtUE = false
			} else if decodedAtUE {
				want = AcknowledgeAgain
			}
			blockAtUE = block
			got := ue.OnAssignment(int64(8*i), &c)
			if got != want {
				t.Fatalf("%+v, %+v: at step %d the UE does %d, want %d", policy, story, i, got, want)
			}
			if fate.decodable {
				ue.OnDecoded()
				decodedAtUE = true
			}
		}

		want := Retransmit
		if fate.read == uci.ACK {
			want = Finish
		} else if sent == policy.MaxTransmissions {
			want = GiveUp
		}
		if want != Retransmit {
			sent = 0
		}
		if fate.read == uci.NACK || !policy.RepeatRVOnDTX {
			rvSteps++
		}
		got := enb.OnFeedback(fate.read, policy)
		if got != want || enb.Idle() != (sent == 0) {
			t.Fatalf("%+v, %+v: at step %d the eNB does %d, want %d", policy, story, i, got, want)
		}
	}
}

func TestBlockOfAnotherSizeIsNew(t *testing.T) {
	var ue DLReceiver
	for _, bits := range []int{1000, 2000} {
		got := ue.OnAssignment(0, &dci.Codeword{MCS: tbs.MCS{TBS: bits}})
		if got != DecodeNew {
			t.Errorf("%d bits with the NDI unchanged: got %d", bits, got)
		}
		ue.OnDecoded()
	}
}

func TestOnlySoftBitsExpire(t *testing.T) {
	var ue DLReceiver
	c := dci.Codeword{MCS: tbs.MCS{TBS: 1000}}
	now := int64(5000)
	for i, step := range []struct {
		after   int64
		want    DLReception
		decodes bool
	}{
		{0, DecodeNew, false},
		{SoftBitsLifetime, Combine, false},
		{SoftBitsLifetime, Combine, false}, // each reception starts the time again
		{SoftBitsLifetime + 1, DecodeNew, true},
		{100 * SoftBitsLifetime, AcknowledgeAgain, false},
	} {
		now += step.after
		got := ue.OnAssignment(now, &c)
		if got != step.want {
			t.Errorf("step %d: the UE does %d, want %d", i, got, step.want)
		}
		if step.decodes {
			ue.OnDecoded()
		}
	}
}
