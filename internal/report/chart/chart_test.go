package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// readOff does what a reader does: it finds a height's value from the ticks' labels beside it.
func readOff(t *testing.T, d *Drawing, y float64, log bool) float64 {
	t.Helper()
	var heights, values []float64
	for _, l := range d.labels {
		text := strings.NewReplacer("−", "-", "k", "e3", "M", "e6", "G", "e9").Replace(l.text)
		if v, err := strconv.ParseFloat(text, 64); err == nil && l.anchor == end {
			heights, values = append(heights, l.y-0.35*fontSize), append(values, v)
		}
	}
	if len(values) < 2 {
		t.Fatalf("the ticks are %v", values)
	}
	n := len(values) - 1
	share := (y - heights[0]) / (heights[n] - heights[0])
	if log {
		return values[0] * math.Pow(values[n]/values[0], share)
	}
	return values[0] + share*(values[n]-values[0])
}

func TestAMarkerLiesWhereTheAxisSays(t *testing.T) {
	for _, c := range []struct {
		log    bool
		values []float64
	}{
		{false, []float64{0, 1, 7}}, {false, []float64{-3e-5, 2e-5}}, {false, []float64{1e6, 1e6 + 3}}, {false, []float64{42}},
		{false, []float64{0}}, {false, []float64{2e4, 3e10}}, {true, []float64{1e-7, 0.3, 12}}, {true, []float64{3, 8}}, {true, []float64{5e4}},
	} {
		s := Series{}
		for i, v := range c.values {
			s.Points = append(s.Points, At(float64(i), v))
		}
		d, markers := (&XY{Y: Axis{Log: c.log}, Series: []Series{s}}).Draw(), 0
		for _, shape := range d.shapes {
			if shape.radius == 0 {
				continue
			}
			want := c.values[markers]
			if got := readOff(t, d, shape.spots[0].y, c.log); math.Abs(got-want) > 1e-9*max(math.Abs(want), math.Abs(c.values[len(c.values)-1]), 1e-3) {
				t.Errorf("%g of %v reads as %g", want, c.values, got)
			}
			markers++
		}
		if markers != len(c.values) {
			t.Errorf("%d markers for %v", markers, c.values)
		}
	}
}

func TestAWhiskerToZeroLeavesALogAxis(t *testing.T) {
	d := (&XY{Y: Axis{Log: true}, Series: []Series{{Points: []Point{{Y: 1, Low: 0, High: 10}}}}}).Draw()
	lowest := math.Inf(1)
	for _, s := range d.shapes {
		if s.stroke == (&Series{}).colour() {
			lowest = min(lowest, readOff(t, d, s.spots[0].y, true))
		}
	}
	if lowest > 0.9 {
		t.Errorf("the whisker seems to end at %g", lowest)
	}
}

func (l *label) box() (a, b spot) {
	length := measure(l.text)
	if l.upright {
		return spot{l.x - 0.75*fontSize, l.y - length/2}, spot{l.x + 0.2*fontSize, l.y + length/2}
	}
	left := l.x - float64(l.anchor)*length
	return spot{left, l.y - 0.75*fontSize}, spot{left + length, l.y + 0.2*fontSize}
}

func TestNothingIsClippedOrOverlaps(t *testing.T) {
	text := rapid.StringMatching(`[a-zW_.<&" -]{0,70}`)
	rapid.Check(t, func(t *rapid.T) {
		scale, rows := math.Pow10(rapid.IntRange(-9, 12).Draw(t, "scale")), rapid.IntRange(1, 14).Draw(t, "rows")
		series := make([]Series, rapid.IntRange(1, Looks).Draw(t, "series"))
		for i := range series {
			series[i] = Series{Name: text.Draw(t, "name"), Look: i}
			for row := range rows {
				y := scale * float64(rapid.IntRange(-20, 1000).Draw(t, "y"))
				series[i].Points = append(series[i].Points, Point{X: float64(row), Y: y, Low: y - scale, High: y + scale})
			}
		}
		frame := Frame{Title: text.Draw(t, "title"), Legend: text.Draw(t, "legend")}
		value := Axis{Label: text.Draw(t, "axis"), Log: rapid.Bool().Draw(t, "log")}
		for _, d := range []*Drawing{
			(&XY{Frame: frame, X: Axis{Label: value.Label}, Y: value, Series: series}).Draw(),
			(&Rows{Frame: frame, Heading: frame.Title, Names: rapid.SliceOfN(text, rows, rows).Draw(t, "names"), Value: value, Series: series}).Draw(),
		} {
			inside := func(p spot) bool { return p.x >= 0 && p.x <= width && p.y >= 0 && p.y <= d.height }
			for _, s := range d.shapes {
				for _, p := range s.spots {
					if !inside(p) {
						t.Fatalf("a shape reaches %v", p)
					}
				}
			}
			for i := range d.labels {
				a, b := d.labels[i].box()
				if !inside(a) || !inside(b) {
					t.Fatalf("%+v is clipped", d.labels[i])
				}
				for j := range i {
					if p, q := d.labels[j].box(); a.x < q.x && p.x < b.x && a.y < q.y && p.y < b.y {
						t.Fatalf("%+v overlaps %+v", d.labels[i], d.labels[j])
					}
				}
			}
		}
	})
}

func TestFilesHoldAnyText(t *testing.T) {
	const markup = `<b>&"é`
	d := (&XY{Frame: Frame{Title: markup + "\x00\x1b世😀"}, Series: []Series{{Points: []Point{At(0, 1)}}}}).Draw()
	var svg struct {
		Name  string   `xml:"data-netsim,attr"`
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(d.SVG(markup, markup+"\x00"), &svg); err != nil || svg.Name != markup || !strings.Contains(fmt.Sprint(svg.Texts), markup) {
		t.Errorf("%+v, %v", svg, err)
	}
	first, err := d.PDF()
	if again, _ := d.PDF(); err != nil || !bytes.HasPrefix(first, []byte("%PDF-")) || !bytes.Contains(first, []byte("/FontFile2")) || !bytes.Equal(first, again) {
		t.Errorf("the PDF is broken, lacks its font or varies: %v", err)
	}
}
