package metrics

import (
	"testing"

	"netsim/configs"
	"netsim/internal/air"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/simtest/rig"
)

// The eNB awaits the answer to one codeword on the PUSCH, so nothing is bundled.
func TestBundlingIsNotTheCauseOfWhatIsLeftOver(t *testing.T) {
	const subframe = 4
	r := rig.New(t, rig.Params(t, 1))
	config, _ := r.AddUE(20)
	o := uci.Occasion{Subframe: subframe, Active: 1, SRResource: pucch.NoResource, CSIResource: pucch.NoResource, PUSCH: true}
	uci.Insert(&o.DCIs, 0, 0).Answers[0] = uci.ACK
	var expected uci.Message
	config.PUCCH.Expect(&o, &expected)
	scrambledOtherwise := expected
	scrambledOtherwise.Resource++

	for name, c := range map[string]struct {
		sent  uci.Message
		fate  air.UCIFate
		grant cause
		want  cause
	}{
		"nothing went wrong":            {expected, air.UCIFate{SamePUSCH: true}, noCause, noCause},
		"a missed grant did no harm":    {expected, air.UCIFate{SamePUSCH: true}, missedGrant, noCause},
		"no UL DAI":                     {scrambledOtherwise, air.UCIFate{SamePUSCH: true, Elsewhere: true}, missedGrant, missedGrant},
		"a false grant's UL DAI":        {scrambledOtherwise, air.UCIFate{SamePUSCH: true, Elsewhere: true}, falseGrant, falseGrant},
		"silent on the PUCCH":           {uci.Message{Withheld: uci.Silent}, air.UCIFate{}, missedGrant, missedGrant},
		"noise was taken for an answer": {scrambledOtherwise, air.UCIFate{SamePUSCH: true, Elsewhere: true, Corrupted: true}, noCause, pucchNoise},
	} {
		sc := new(configs.Scenario)
		observer := &cell{Recorder: &Recorder{sc: sc, cfg: r.Cell}, ues: []*user{{ul: make([]ulProcess, r.Cell.Timing.ULProcesses())}}}
		observer.ulProcess(0, subframe).at(subframe).mislead(c.grant)
		f := air.Feedback{Subframe: subframe, Expected: &expected, Read: o.DCIs, Sent: &air.Uplink{UCI: c.sent}, UCIFate: c.fate}
		if got := observer.diagnose(&f, new(verdict)); got != c.want {
			t.Errorf("%s: %s, want %s", name, got.Labels()[got], c.want.Labels()[c.want])
		}
	}
}
