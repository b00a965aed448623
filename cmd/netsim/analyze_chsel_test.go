package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestChannelSelectionTable(t *testing.T) {
	for mp, want := range []string{
		"max-size 8 0.1792, one-cell 4 0.0000, reorder 4 0.0000",
		"max-size 8 0.1434, one-cell 8 0.1434, reorder 6 0.0848",
		"max-size 8 0.1541, one-cell 8 0.1541, reorder 6 0.1050",
	} {
		var got []string
		for _, r := range analyzeFields(t, fmt.Sprintf("channel-selection --mp %d --ms 4", mp)) {
			got = append(got, fmt.Sprintf("%s %v %.4f", r["method"], r["bits"], r["ack_loss"]))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("Mp %d: got %q, want %q", mp, got, want)
		}
	}
}

func TestChannelSelectionAtPartialLoad(t *testing.T) {
	// One window in 32 has four SCell blocks and an idle PCell; a window has 2.5 blocks on average.
	if out, _ := analyzeText(t, "channel-selection --mp 1 --ms 4 --load 0.5 --bler 0 --dci-miss 0", 0); !strings.Contains(out, "0.0125") {
		t.Errorf("got\n%s", out)
	}
}

func TestChannelSelectionWithoutACKsHasNoLoss(t *testing.T) {
	if loss, ok := analyzeFields(t, "channel-selection --bler 1")[0]["ack_loss"]; !ok || loss != nil {
		t.Errorf("ack_loss is %v, want null", loss)
	}
	if out, _ := analyzeText(t, "channel-selection --load 0", 0); strings.Contains(out, "NaN") {
		t.Errorf("got\n%s", out)
	}
}

func TestChannelSelectionRefusesBadFlags(t *testing.T) {
	checkFlagsRefused(t, "channel-selection", "--mp 5", "--ms -1", "--mp 0 --ms 0", "--bler 1.5", "--dci-miss NaN", "--load -1")
}
