package capture

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// Bounds on what the pcapng reader keeps besides the current packet.
const (
	maxInterfaces = 1000
	maxNames      = 500_000
)

// frame is a packet as its link carried it.
type frame struct {
	time time.Time
	link layers.LinkType
	data []byte // as much as was captured; valid until the next frame is read
	size int    // on the link
}

// nextFrame returns io.EOF after the last frame, and io.ErrUnexpectedEOF within one.
type nextFrame func() (frame, error)

// openFormat tells the format by the start of in, and reads it through body.
func openFormat(in *bufio.Reader, body io.Reader) (nextFrame, error) {
	magic, _ := in.Peek(magicBytes)
	switch {
	case string(magic) == ngMagic:
		return openPcapng(body)
	case slices.Contains(pcapMagics, string(magic)):
		return openPcap(body)
	}
	return nil, errors.New("this is not a pcap or pcapng capture; if it is a compressed table, unpack it")
}

func openPcap(body io.Reader) (nextFrame, error) {
	r, err := pcapgo.NewReader(body)
	if err != nil {
		return nil, damaged(err)
	}
	r.SetSnaplen(1 << 20) // the file's own figure is often too small, and may be too large to allocate
	return func() (frame, error) {
		data, info, err := r.ZeroCopyReadPacketData()
		if errors.Is(err, io.EOF) && info.CaptureLength > 0 {
			return frame{}, io.ErrUnexpectedEOF
		}
		if err != nil {
			return frame{}, damaged(err)
		}
		return frame{info.Timestamp, r.LinkType(), data, info.Length}, nil
	}, nil
}

func openPcapng(body io.Reader) (nextFrame, error) {
	r, err := pcapgo.NewNgReader(body, pcapgo.NgReaderOptions{WantMixedLinkType: true})
	if err != nil {
		return nil, damaged(err)
	}
	return func() (frame, error) {
		data, info, err := r.ZeroCopyReadPacketData()
		if err != nil {
			return frame{}, damaged(err)
		}
		from, err := r.Interface(info.InterfaceIndex)
		resolution := from.TimestampResolution
		switch {
		case err != nil:
			return frame{}, damaged(err)
		case r.NInterfaces() > maxInterfaces || r.NNames() > maxNames:
			return frame{}, fmt.Errorf("the capture has more than the limit of %d interfaces or %d host names", maxInterfaces, maxNames)
		case info.Timestamp.IsZero():
			return frame{}, errors.New("it has no time")
		case resolution.Binary() || resolution.Exponent() > 18: // pcapgo scales these by a rounded factor, which is up to 7% off
			return frame{}, errors.New("its clock does not count in decimal fractions of a second; convert the file with editcap -F nsecpcap")
		}
		return frame{info.Timestamp, from.LinkType, data, info.Length}, nil
	}, nil
}
