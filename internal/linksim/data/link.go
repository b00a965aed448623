// Package data simulates the shared data channels bit by bit: turbo coding, rate matching,
// scrambling, QAM, Gaussian noise, soft combining and decoding. It generates the tables of
// internal/radio/bler.
package data

import (
	"slices"

	"netsim/internal/linksim/data/turbo"
	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
)

// Reception is one transmission of a code block, as far as the receiver got it.
type Reception struct {
	CodedBits, Qm, RV int
	// GainsDB are added to the link's SINR, by successive symbols in turn. None is a flat 0 dB.
	// A wrong reception does not follow the link's SINR: its GainsDB are its SINRs.
	GainsDB []float64
	Content Content
}

// Content is what was really sent where the receiver took a Reception.
type Content uint8

// All but OwnBlock are wrong receptions.
const (
	OwnBlock   Content = iota
	OtherBlock         // one other block of the same size, whose receptions agree with each other
	Noise              // random bits, as other UEs' data is once descrambled with this UE's sequence
)

// Link sends numbered code blocks through a fixed series of receptions. A block's bits and
// noise depend on the seed and its number alone, so it can be tried again at another SINR.
type Link struct {
	seed                  uint64
	code                  *turbo.Code
	decoder               *turbo.Decoder
	passes                []pass
	block, word           []uint8
	otherBlock, otherWord []uint8
	soft                  []float32
}

// pass is a Reception made ready to run.
type pass struct {
	axis         axis
	places       []int32
	gains, sinrs []float64
	content      Content
}

// NewLink returns a link for code blocks of k bits, CRC included.
func NewLink(seed uint64, k int, receptions ...Reception) (*Link, error) {
	code, err := turbo.New(k)
	if err != nil {
		return nil, err
	}
	l := &Link{
		seed: seed, code: code, decoder: code.NewDecoder(),
		block: make([]uint8, k), word: make([]uint8, code.Len()), soft: make([]float32, code.Len()),
		otherBlock: make([]uint8, k), otherWord: make([]uint8, code.Len()),
	}
	for _, r := range receptions {
		gains := []float64{1}
		if len(r.GainsDB) > 0 {
			gains = nil
		}
		for _, db := range r.GainsDB {
			gains = append(gains, fmath.Linear(db))
		}
		l.passes = append(l.passes, pass{newAxis(r.Qm), code.Select(r.RV, r.CodedBits), gains, make([]float64, len(gains)), r.Content})
	}
	return l, nil
}

// Fails reports whether a block is still not decoded after all receptions are combined.
func (l *Link) Fails(block int, sinrDB float64) bool {
	random := rng.New(l.seed, "link/data", uint64(block))
	drawBits(l.block, &random)
	l.code.Encode(l.word, l.block)
	clear(l.soft)
	sinr := fmath.Linear(sinrDB)
	for _, p := range l.passes {
		switch p.content {
		case OwnBlock:
			for i, gain := range p.gains {
				p.sinrs[i] = gain * sinr
			}
			p.axis.send(l.soft, l.word, p.places, p.sinrs, &random)
		case OtherBlock:
			other := rng.New(l.seed, "link/data/other", uint64(block))
			drawBits(l.otherBlock, &other)
			l.code.Encode(l.otherWord, l.otherBlock)
			p.axis.send(l.soft, l.otherWord, p.places, p.gains, &random)
		case Noise:
			for lap := range slices.Chunk(p.places, len(l.word)) {
				drawBits(l.otherWord, &random)
				p.axis.send(l.soft, l.otherWord, lap, p.gains, &random)
			}
		}
	}
	return !l.decoder.Recovers(l.soft, l.block)
}

func drawBits(bits []uint8, random *rng.Stream) {
	var drawn uint64
	for i := range bits {
		if i%64 == 0 {
			drawn = random.Uint64()
		}
		bits[i] = uint8(drawn >> (i % 64) & 1)
	}
}
