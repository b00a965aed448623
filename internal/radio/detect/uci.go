package detect

import "math/bits"

// Format is the way that uplink control information is sent.
type Format uint8

// The PUCCH formats of 36.211 5.4, and UCI multiplexed with data.
const (
	Format1 Format = iota
	Format1a
	Format1b
	ChannelSelection
	Format2
	Format3
	Format4
	Format5
	OnPUSCH
)

// UCI is what the eNB expects of one transmission of uplink control information.
type UCI struct {
	Format  Format
	Bits    int // payload of formats 2 to 5 and OnPUSCH, without CRC
	PRBs    int // format 4
	Points  int // 1b and channel selection: the (resource, symbol) points that the eNB chooses among
	Symbols int // OnPUSCH: modulation symbols Q', taken as QPSK
}

const (
	// MaxBlockBits is the largest payload without a CRC (36.212 5.2.2.6, 5.2.3.1).
	MaxBlockBits = 22
	// UCICRCBits is the CRC of larger payloads.
	UCICRCBits = 8
	// MaxRate is the highest rate at which the convolutional code is decoded. It is the limit
	// that 36.213 7.1.7 sets for data.
	MaxRate = 0.932

	maxPoints = 16
	dtxToACK  = 0.01 // per bit, 36.104 8.3.1
)

// Choices is the number of points of a UCI in the format 1 family. Without Points, it is all
// that the format has.
func (u UCI) Choices() int {
	switch {
	case u.Format == Format1:
		return 1
	case u.Format == Format1a:
		return 2
	case u.Points > 0:
		return min(u.Points, maxPoints)
	case u.Format == Format1b:
		return 4
	}
	return maxPoints
}

// Resources is the number of format 1 resources that the points are taken to be dealt out to:
// as few as can be, or for channel selection one for each bit, as in the standard's tables.
func (u UCI) Resources() int {
	if u.Format == ChannelSelection {
		return max(bits.Len(uint(u.Choices()-1)), 1)
	}
	return (u.Choices() + 3) / 4
}

// HasCRC tells whether the payload gets a CRC and the convolutional code.
func (u UCI) HasCRC() bool {
	return u.Format == Format4 || u.Format == Format5 || u.Format == OnPUSCH && u.Bits > MaxBlockBits
}

// CodedBits is the capacity of formats 4 and 5 and of the symbols on the PUSCH.
func (u UCI) CodedBits() int {
	switch u.Format {
	case Format4:
		return 288 * clamp(u.PRBs, 1, 8)
	case Format5:
		return 144
	}
	return 2 * clamp(u.Symbols, 0, 1<<20)
}

func (u UCI) rate() float32 {
	n := float32(max(u.Bits, 1))
	if u.HasCRC() {
		n += UCICRCBits
	}
	return n / float32(u.CodedBits())
}

// FalseAlarm is the chance that a word is accepted when nothing was sent. It is the rule by
// which the link simulation sets its DTX thresholds.
func (u UCI) FalseAlarm() float64 {
	switch {
	case u.HasCRC():
		return 1.0 / (1 << UCICRCBits)
	case u.Format == Format2: // no threshold
		return 1
	case u.Format <= ChannelSelection && u.Choices() == 1:
		return dtxToACK
	}
	return 2 * dtxToACK // half the bits of a random word are ACKs
}
