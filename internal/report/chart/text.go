package chart

import (
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Liberation Sans has the widths of Arial and Helvetica, so any of them is drawn unstretched.
const fontFamily = "Liberation Sans,Arial,Helvetica,sans-serif"

var typeface = sync.OnceValue(func() *sfnt.Font {
	f, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err)
	}
	return f
})

// advance returns a character's width in ems, which is a generous guess if the font lacks it.
func advance(r rune) (ems float64, known bool) {
	if r >= ' ' && r <= '~' {
		return ascii()[r], true
	}
	return lookUp(r)
}

var ascii = sync.OnceValue(func() *[128]float64 {
	var ems [128]float64
	for r := range ems {
		ems[r], _ = lookUp(rune(r))
	}
	return &ems
})

func lookUp(r rune) (ems float64, known bool) {
	const em = 2048
	buffer := new(sfnt.Buffer)
	glyph, err := typeface().GlyphIndex(buffer, r)
	if err != nil || glyph == 0 {
		return 1.25, false
	}
	units, err := typeface().GlyphAdvance(buffer, glyph, fixed.Int26_6(em), font.HintingNone)
	return float64(units) / em, err == nil
}

func measure(text string) (pixels float64) {
	for _, r := range text {
		ems, _ := advance(r)
		pixels += ems * fontSize
	}
	return pixels
}

func widest(lines []string) (pixels float64) {
	for _, line := range lines {
		pixels = max(pixels, measure(line))
	}
	return pixels
}

// wrap breaks text into lines that fit. If there are too many, those before the last give way
// to an ellipsis, since long names tend to differ at their ends.
func wrap(text string, room float64, most int) (lines []string) {
	rest := []rune(strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) || r == ' ' }), " "))
	for len(rest) > 0 {
		n := fitting(rest, room)
		if n < len(rest) && len(lines) == most-1 {
			rest = rest[max(0, len(rest)-100):]
			for len(rest) > 1 && measure("…"+string(rest)) > room {
				rest = rest[1:]
			}
			return append(lines, "…"+string(rest))
		}
		lines, rest = append(lines, strings.TrimSpace(string(rest[:n]))), rest[n:]
	}
	return lines
}

// fitting returns how many characters go on a line: up to a space outside brackets, or else to punctuation, or else all that fit.
func fitting(text []rune, room float64) int {
	space, punctuation, inUnit := 0, 0, false
	for i, r := range text {
		if inUnit = r == '(' || inUnit && r != ')'; r == ' ' && !inUnit {
			space = i + 1
		}
		ems, _ := advance(r)
		if room -= ems * fontSize; room < 0 {
			for _, n := range []int{space, punctuation} {
				if n > i/3 {
					return n
				}
			}
			return max(i, 1)
		}
		if strings.ContainsRune("-_./", r) {
			punctuation = i + 1
		}
	}
	return len(text)
}
