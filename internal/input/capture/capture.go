// Package capture reads the times, sizes and addresses of the packets in a pcap or pcapng file.
package capture

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"slices"
	"time"
)

// The limits of a capture. Bytes are counted after gzip is undone.
const (
	MaxBytes   = 4_000_000_000
	MaxPackets = 2_000_000

	// maxStep bounds a packet with the blocks before it, and so the memory that a damaged length can claim.
	maxStep = 16_000_000
)

// ErrCutShort means that the file ends within a packet, as when the capturing program was killed.
var ErrCutShort = errors.New("the file ends within a packet")

// Packet is one record of a capture.
type Packet struct {
	Number int // from 1, as Wireshark counts
	Time   time.Time
	IP
}

// IP is what the header of an IP packet says. It is zero for any other packet.
type IP struct {
	From, To netip.Addr
	Bytes    int // with the IP header, and without the link's
}

const (
	magicBytes = 4
	gzipMagic  = "\x1f\x8b"
	ngMagic    = "\x0a\x0d\x0d\x0a"
)

// The magic numbers of pcap: microseconds and nanoseconds, in both byte orders.
var pcapMagics = []string{"\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d"}

// Is reports whether a file starts as a capture does, or as any file compressed with gzip.
func Is(file io.ReaderAt) bool {
	start := make([]byte, 12)
	n, _ := file.ReadAt(start, 0) // a file that cannot be read fails again for whoever reads it next
	switch {
	case n < len(start):
		return false
	case bytes.HasPrefix(start, []byte(ngMagic)): // blank lines can start so too, but no byte-order mark follows them
		order := string(start[8:])
		return order == "\x1a\x2b\x3c\x4d" || order == "\x4d\x3c\x2b\x1a"
	}
	return bytes.HasPrefix(start, []byte(gzipMagic)) || slices.Contains(pcapMagics, string(start[:magicBytes]))
}

// Read visits the packets in the order of the file. Those before an error have been visited.
func Read(file io.Reader, visit func(Packet)) error {
	in, err := uncompressed(file)
	if err != nil {
		return err
	}
	step := &io.LimitedReader{R: in, N: maxStep}
	next, err := openFormat(in, step)
	if err != nil {
		return err
	}
	var size int64
	var links linkCheck
	for number := 1; ; number++ {
		size += maxStep - step.N
		step.N = maxStep
		f, err := next()
		switch {
		case step.N == 0:
			return fmt.Errorf("packet %d: it is damaged, or longer than the limit of %d MB", number, maxStep/1_000_000)
		case errors.Is(err, io.EOF):
			return links.err()
		case errors.Is(err, io.ErrUnexpectedEOF):
			return errors.Join(links.err(), fmt.Errorf("packet %d: %w", number, ErrCutShort))
		case err != nil:
			return fmt.Errorf("packet %d: %w", number, err)
		case number > MaxPackets:
			return fmt.Errorf("the capture has more than the limit of %d packets; split it with editcap -c", MaxPackets)
		case size > MaxBytes:
			return ErrTooLarge
		}
		links.add(f.link)
		visit(Packet{number, f.time, f.ip()})
	}
}

// ErrTooLarge refuses a capture of more than MaxBytes.
var ErrTooLarge = fmt.Errorf("the capture is larger than the limit of %d GB; keep only the headers, with editcap -s 128", MaxBytes/1_000_000_000)

func uncompressed(file io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReaderSize(file, 1<<16)
	start, _ := in.Peek(len(gzipMagic))
	if string(start) != gzipMagic {
		return in, nil
	}
	unzipped, err := gzip.NewReader(in)
	if err != nil {
		return nil, damaged(err)
	}
	return bufio.NewReader(unzipped), nil
}

func damaged(err error) error { return fmt.Errorf("the capture is damaged (%w)", err) }
