package harq

import (
	"testing"

	"netsim/internal/lte/dci"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/tbs"
)

func paramsAt(first int) pusch.Params {
	return pusch.Params{Allocation: pusch.Allocation{First: first, PRBs: 2}, MCS: tbs.MCS{Qm: 2, TBS: 256}}
}

func ulPolicies() (policies []ULPolicy) {
	for _, mode := range []ULMode{Adaptive, NonAdaptive, AlwaysGrant} {
		for _, cfg := range []ULConfig{{1, true}, {2, false}, {3, true}, {5, true}, {5, false}} {
			for _, beside := range []Signal{ACK, NACK} {
				policies = append(policies, ULPolicy{ULConfig: cfg, Mode: mode, PHICHWithGrant: beside})
			}
		}
	}
	return policies
}

// ulFate is what befalls one occasion, and the signalling before it.
type ulFate struct {
	move, noRoom              bool // the eNB would move a retransmission, or cannot send a grant
	missGrant, misreadPHICH   bool
	decodable, energyIsMissed bool
}

// ulLink joins the two halves of a process, for an eNB that always has a new block to grant.
type ulLink struct {
	policy    ULPolicy
	enb       ULReceiver
	ue        ULSender
	occasions int // of the eNB's block
}

// order is the eNB's signalling before an occasion.
func (l *ulLink) order(fate ulFate) (*dci.Grant, Signal) {
	phich, action := l.enb.Next(&l.policy)
	l.occasions++
	wantsGrant := l.policy.Mode == AlwaysGrant || l.policy.Mode == Adaptive && fate.move
	switch {
	case action == Delivered || action == Abandon:
		l.enb.Start(paramsAt(0))
		l.occasions = 1
	case action == GrantOnly && fate.noRoom:
		l.enb.Suspend()
		return nil, phich
	case action == GrantOnly || wantsGrant && !fate.noRoom:
		l.enb.Ordered(paramsAt(2 * l.occasions).Allocation)
		phich = l.policy.BesideGrant()
	default:
		l.enb.Ordered(l.enb.Params.Allocation)
		return nil, phich
	}
	return &dci.Grant{Params: l.enb.Params, NDI: l.enb.NDI}, phich
}

func TestUplinkHalvesAgreeUnderPerfectSignalling(t *testing.T) {
	for _, policy := range ulPolicies() {
		for story := range sequences([]ulFate{{decodable: true}, {}, {move: true}}, 6) {
			l := ulLink{policy: policy}
			failures := 0 // of the current block
			for i, fate := range story {
				atLimit := failures == policy.MaxTransmissions
				failures %= policy.MaxTransmissions
				grant, phich := l.order(fate)
				d := l.ue.OnOccasion(grant, phich, policy.ULConfig)
				if d.Action == Wait || (d.Action == SendNew) != (failures == 0) || d.LocalNACK != atLimit {
					t.Fatalf("%+v, %+v: at step %d the UE decides %+v", policy, story, i, d)
				}
				if l.ue.Params != l.enb.Params || l.ue.Params.RV != rvOrder[failures%4] {
					t.Fatalf("%+v, %+v: step %d sends %+v, and awaits %+v", policy, story, i, l.ue.Params, l.enb.Params)
				}
				l.enb.Observe(ULReception{Energy: true, Decoded: fate.decodable}, &policy)
				failures++
				if fate.decodable {
					failures = 0
				}
			}
		}
	}
}

// The eNB waits for a block to begin for fewer occasions than the limit, and then gives it the limit.
func TestEveryUplinkBlockEnds(t *testing.T) {
	fates := []ulFate{{decodable: true}, {move: true}, {move: true, missGrant: true}, {misreadPHICH: true}, {noRoom: true}, {energyIsMissed: true}}
	for _, policy := range ulPolicies() {
		if policy.MaxTransmissions > 3 {
			continue // the stories are too short to reach the bound
		}
		for story := range sequences(fates, 2*policy.MaxTransmissions) {
			l := ulLink{policy: policy}
			sent := 0 // of the UE's block
			for _, fate := range story {
				grant, phich := l.order(fate)
				if fate.missGrant {
					grant = nil
				}
				if fate.misreadPHICH {
					phich = ACK + NACK - phich
				}
				if sent == 0 {
					phich = Silence
				}
				action := l.ue.OnOccasion(grant, phich, policy.ULConfig).Action
				switch action {
				case Wait:
					l.ue.Skip(policy.ULConfig)
				case SendNew:
					sent = 1
				default:
					sent++
				}
				if grant != nil || !l.enb.Suspended() {
					energy := action != Wait && !fate.energyIsMissed
					onOld := energy && l.ue.Params.Allocation != l.enb.Params.Allocation
					l.enb.Observe(ULReception{Energy: energy, OnOld: onOld, Decoded: energy && fate.decodable}, &policy)
				}
				if sent > policy.MaxTransmissions || l.occasions >= 2*policy.MaxTransmissions {
					t.Fatalf("%+v, %+v: the UE has sent %d times, and the eNB waited %d", policy, story, sent, l.occasions)
				}
			}
		}
	}
}

func TestWhatFollowsASilentPUSCH(t *testing.T) {
	silent, failed, onOld := ULReception{}, ULReception{Energy: true}, ULReception{Energy: true, OnOld: true}
	keep := ULConfig{MaxTransmissions: 3, KeepBufferOnACK: true}
	usual, flushing := ULPolicy{ULConfig: keep}, ULPolicy{ULConfig: ULConfig{MaxTransmissions: 3}}
	for _, c := range []struct {
		name   string
		policy ULPolicy
		heard  []ULReception
		phich  Signal
		action ENBAction
		rv     uint8
	}{
		{"first grant missed", usual, []ULReception{silent}, ACK, GrantOnly, 0},
		{"first grant missed, with nothing to flush", flushing, []ULReception{silent}, ACK, GrantOnly, 0},
		{"never begun", usual, []ULReception{silent, silent, silent}, ACK, Abandon, 0},
		{"NACK read as ACK", usual, []ULReception{failed, silent}, ACK, GrantOnly, 2},
		{"NACK read as ACK, and flushed", flushing, []ULReception{failed, silent}, ACK, Abandon, 2},
		{"non-adaptive", ULPolicy{ULConfig: keep, Mode: NonAdaptive}, []ULReception{failed, silent}, NACK, NACKOrGrant, 3},
		{"heard on the old PRBs", flushing, []ULReception{failed, onOld}, ACK, GrantOnly, 3},
		{"silence counts once begun", usual, []ULReception{failed, silent, silent}, NACK, Abandon, 2},
		{"silence does not count before", usual, []ULReception{silent, failed, failed}, NACK, NACKOrGrant, 3},
		{"limit after a doubtful silence", usual, []ULReception{silent, failed, failed, failed}, ACK, Abandon, 1},
		{"limit after a sure silence", ULPolicy{ULConfig: keep, TrustSilence: true}, []ULReception{silent, failed, failed, failed}, NACK, Abandon, 1},
	} {
		var enb ULReceiver
		enb.Start(paramsAt(0))
		for i, rx := range c.heard {
			if i > 0 {
				enb.Ordered(enb.Params.Allocation)
			}
			enb.Observe(rx, &c.policy)
		}
		phich, action := enb.Next(&c.policy)
		if phich != c.phich || action != c.action || enb.Params.RV != c.rv {
			t.Errorf("%s: PHICH %d, action %d, RV %d; want %d, %d, %d", c.name, phich, action, enb.Params.RV, c.phich, c.action, c.rv)
		}
	}
}

func TestGrantAfterAnACK(t *testing.T) {
	for _, c := range []struct {
		name    string
		keep    bool
		skipped int
		rv      uint8
		want    UEAction
	}{
		{"fetches a block that was kept", true, 1, 2, RetransmitAdaptive},
		{"starts a block after a flush", false, 1, 0, SendNew},
		{"starts a block once silent occasions have reached the limit", true, 2, 0, SendNew},
		{"cannot start a block without a size", false, 1, 2, Wait},
	} {
		cfg := ULConfig{MaxTransmissions: 3, KeepBufferOnACK: c.keep}
		grant := dci.Grant{Params: paramsAt(0), NDI: true}
		var ue ULSender
		ue.OnOccasion(&grant, Silence, cfg)
		ue.OnOccasion(nil, ACK, cfg)
		for range c.skipped {
			ue.Skip(cfg)
		}
		grant.RV = c.rv
		got := ue.OnOccasion(&grant, Silence, cfg).Action
		if got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}
