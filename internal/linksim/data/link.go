// Package data simulates the shared data channels bit by bit: turbo coding, rate matching,
// scrambling, QAM, Gaussian noise, soft combining and decoding. It generates the tables of
// internal/radio/bler.
package data

import (
	"netsim/internal/linksim/data/turbo"
	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
)

// Reception is one transmission of a code block, as far as the receiver got it.
type Reception struct {
	CodedBits, Qm, RV int
	// GainsDB are added to the link's SINR, by successive symbols in turn. None is a flat 0 dB.
	GainsDB []float64
}

// Link sends numbered code blocks through a fixed series of receptions. A block's bits and
// noise depend on the seed and its number alone, so it can be tried again at another SINR.
type Link struct {
	seed        uint64
	code        *turbo.Code
	decoder     *turbo.Decoder
	passes      []pass
	block, word []uint8
	soft        []float32
}

// pass is a Reception made ready to run.
type pass struct {
	axis         axis
	places       []int32
	gains, sinrs []float64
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
	}
	for _, r := range receptions {
		gains := []float64{1}
		if len(r.GainsDB) > 0 {
			gains = nil
		}
		for _, db := range r.GainsDB {
			gains = append(gains, fmath.Linear(db))
		}
		l.passes = append(l.passes, pass{newAxis(r.Qm), code.Select(r.RV, r.CodedBits), gains, make([]float64, len(gains))})
	}
	return l, nil
}

// Fails reports whether a block is still not decoded after all receptions are combined.
func (l *Link) Fails(block int, sinrDB float64) bool {
	random := rng.New(l.seed, "link/data", uint64(block))
	var bits uint64
	for i := range l.block {
		if i%64 == 0 {
			bits = random.Uint64()
		}
		l.block[i] = uint8(bits >> (i % 64) & 1)
	}
	l.code.Encode(l.word, l.block)
	clear(l.soft)
	sinr := fmath.Linear(sinrDB)
	for _, p := range l.passes {
		for i, gain := range p.gains {
			p.sinrs[i] = gain * sinr
		}
		p.axis.send(l.soft, l.word, p.places, p.sinrs, &random)
	}
	return !l.decoder.Recovers(l.soft, l.block)
}
