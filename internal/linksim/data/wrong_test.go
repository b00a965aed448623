package data

import (
	"fmt"
	"math"
	"testing"

	"netsim/internal/num/rng"
	"netsim/internal/radio/bler"
)

// wrong makes the ith reception a wrong one, at a fixed SINR.
func (c comparison) wrong(i int, content Content, sinrDB float64) comparison {
	c.receptions[i].Content = content
	c.receptions[i].GainsDB = []float64{sinrDB}
	return c
}

// operatingPoints are formats with the SINR at which about 10% of their first transmissions fail.
var operatingPoints = []struct {
	qm       int
	rate, db float64
}{{2, 0.19, -3.5}, {4, 0.48, 6.3}, {6, 0.6, 13}}

func TestModelPredictsWrongReceptions(t *testing.T) {
	for _, p := range operatingPoints {
		for _, series := range []struct {
			content Content
			rvs     []int // the first is the wrong reception's
		}{
			{OtherBlock, []int{0, 0}}, {OtherBlock, []int{0, 0, 2}}, {OtherBlock, []int{0, 0, 2, 3, 1}},
			{Noise, []int{2, 0}}, {Noise, []int{1, 0, 2}},
		} {
			name := fmt.Sprintf("Qm %d, content %d, RV %v", p.qm, series.content, series.rvs)
			repeats(testBits, p.qm, p.rate, series.rvs...).wrong(0, series.content, p.db).check(t, name)
		}
	}
}

func TestModelPredictsUnusualWrongReceptions(t *testing.T) {
	repeats(152, 2, 0.3, 0, 0, 0, 2).wrong(0, OtherBlock, 3).wrong(1, OtherBlock, 3).check(t, "another block twice")
	repeats(152, 2, 0.3, 0, 0, 0, 2).wrong(0, Noise, 3).wrong(1, Noise, 3).check(t, "noise twice")
	// The link tries only once, at the end, so the reception before the noise is too weak to be decoded alone.
	repeats(152, 4, 0.5, 0, 3, 2).faded([]float64{-6}).wrong(1, Noise, 7).check(t, "noise between two receptions")
	repeats(152, 4, 0.5, 0, 0).wrong(0, Noise, -20).check(t, "faint noise")

	long := repeats(152, 6, 0.6, 1, 0, 2).wrong(0, Noise, 10)
	long.receptions[0].Qm = 2
	long.receptions[0].CodedBits = 1200
	long.check(t, "QPSK noise of several laps under 64QAM")

	full := repeats(152, 2, 0.5, 0, 2, 3, 1, 0, 2, 3, 1)
	for i := range 4 {
		full.wrong(i, OtherBlock, -2)
	}
	full.check(t, "four RVs of each of two blocks")
}

// A wrong reception at the block's own SINR makes the first attempt fail, and HARQ's four transmissions mend that.
func TestRetransmissionsDiluteAWrongReception(t *testing.T) {
	const blocks = 40
	m := bler.New(0)
	for _, p := range operatingPoints {
		for want, rvs := range [][]int{{0, 0, 2, 3, 1}, {0, 0}} {
			c := repeats(testBits, p.qm, p.rate, rvs...).wrong(0, OtherBlock, p.db)
			l, err := NewLink(1, c.k, c.receptions...)
			if err != nil {
				t.Fatal(err)
			}
			failed := 0
			for block := range blocks {
				if l.Fails(block, p.db) {
					failed++
				}
			}
			predicted := c.failure(m, p.db)
			if failed != want*blocks || math.Abs(predicted-float64(want)) > 1.0/blocks {
				t.Errorf("Qm %d, RV %v: %d of %d blocks fail, and %.3f in the model", p.qm, rvs, failed, blocks, predicted)
			}
		}
	}
}

// The wrong reception lies around the SINR that its format needs, and two right ones follow.
func TestSurveyOfWrongReceptions(t *testing.T) {
	for _, content := range []Content{OtherBlock, Noise} {
		for _, fading := range []bool{false, true} {
			within := surveyOne(t, fmt.Sprintf("content %d, fading %v", content, fading), func(i int) comparison {
				random := rng.New(1, "survey/wrong", uint64(content), uint64(i))
				c := drawComparison(&random, []int{random.IntN(4), 0, 2}, fading)
				wrong := &c.receptions[0]
				wrong.Content = content
				needed := bler.New(0).Threshold(c.k-24, wrong.CodedBits, wrong.Qm)
				for j := range wrong.GainsDB {
					wrong.GainsDB[j] += min(float64(needed), 20)
				}
				return c
			})
			// The model knows only the mean information of a faded reception, so those cases are measured, as a limit.
			if !fading && within < *survey*9/10 {
				t.Error("more than a tenth are over 1 dB off")
			}
		}
	}
}
