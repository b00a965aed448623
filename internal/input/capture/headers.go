package capture

import (
	"encoding/binary"
	"fmt"
	"net/netip"

	"github.com/gopacket/gopacket/layers"
)

// The headers are read here and not by gopacket's decoders, which refuse the cut-off packets of a
// capture that keeps only their start.

// link describes the header of a link type.
type link struct {
	bytes     int
	etherType int // its offset, or noEtherType
}

const noEtherType = -1

// links are those of www.tcpdump.org/linktypes.html that phones, modems and hosts capture on.
var links = map[layers.LinkType]link{
	layers.LinkTypeEthernet:  {14, 12},
	layers.LinkTypeLinuxSLL:  {16, 14},
	layers.LinkTypeLinuxSLL2: {20, 0},
	layers.LinkTypeNull:      {4, noEtherType},
	layers.LinkTypeLoop:      {4, noEtherType},
	layers.LinkTypeRaw:       {0, noEtherType},
	layers.LinkTypeIPv4:      {0, noEtherType},
	layers.LinkTypeIPv6:      {0, noEtherType},
	12:                       {0, noEtherType}, // raw IP, as older systems number it
	14:                       {0, noEtherType},
}

// linkCheck notices a capture that is wholly of links whose headers are not known.
type linkCheck struct {
	known, unknown bool
	example        layers.LinkType
}

func (c *linkCheck) add(t layers.LinkType) {
	if _, ok := links[t]; ok {
		c.known = true
		return
	}
	c.unknown = true
	c.example = t
}

func (c *linkCheck) err() error {
	if c.known || !c.unknown {
		return nil
	}
	return fmt.Errorf("link type %d is not read, only Ethernet, raw IP, loopback and Linux cooked captures; export the packets from Wireshark as CSV", c.example)
}

func uint16At(data []byte, offset int) int { return int(binary.BigEndian.Uint16(data[offset:])) }

// ip returns the user's packet in a frame: the inner one, if the frame is part of a GTP-U tunnel.
func (f frame) ip() IP {
	start, ok := f.ipOffset()
	if !ok {
		return IP{}
	}
	outer, udp := readIP(f.data[start:], f.size-start)
	if inner, _ := readIP(tunnelled(udp), 0); inner.Bytes > 0 {
		return inner
	}
	return outer
}

// ipOffset returns where the IP header starts, and false if the link says that there is none.
func (f frame) ipOffset() (int, bool) {
	l, known := links[f.link]
	if !known || len(f.data) < l.bytes {
		return 0, false
	}
	if l.etherType == noEtherType {
		return l.bytes, true
	}
	const vlanTagBytes, pppoeBytes = 4, 8
	offset := l.bytes
	etherType := layers.EthernetType(uint16At(f.data, l.etherType))
	for (etherType == layers.EthernetTypeDot1Q || etherType == layers.EthernetTypeQinQ) && len(f.data) >= offset+vlanTagBytes {
		etherType = layers.EthernetType(uint16At(f.data, offset+2))
		offset += vlanTagBytes
	}
	if etherType == layers.EthernetTypePPPoESession && len(f.data) >= offset+pppoeBytes {
		protocol := layers.PPPType(uint16At(f.data, offset+pppoeBytes-2))
		return offset + pppoeBytes, protocol == layers.PPPTypeIPv4 || protocol == layers.PPPTypeIPv6
	}
	return offset, etherType == layers.EthernetTypeIPv4 || etherType == layers.EthernetTypeIPv6
}

// readIP reads an IPv4 or IPv6 header, and returns the UDP datagram that follows it, if one does.
// Segmentation offload leaves the header's length at 0; the length on the link then stands in.
func readIP(data []byte, onLink int) (ip IP, udp []byte) {
	const ipv4Bytes, ipv6Bytes = 20, 40
	var headerBytes, length int
	var isUDP bool
	switch {
	case len(data) >= ipv4Bytes && data[0]>>4 == 4:
		ip.From = netip.AddrFrom4([4]byte(data[12:]))
		ip.To = netip.AddrFrom4([4]byte(data[16:]))
		headerBytes = 4 * int(data[0]&0x0f)
		length = uint16At(data, 2)
		ip.Bytes = length
		firstFragment := uint16At(data, 6)&0x1fff == 0
		isUDP = firstFragment && layers.IPProtocol(data[9]) == layers.IPProtocolUDP
	case len(data) >= ipv6Bytes && data[0]>>4 == 6:
		ip.From = netip.AddrFrom16([16]byte(data[8:]))
		ip.To = netip.AddrFrom16([16]byte(data[24:]))
		headerBytes = ipv6Bytes
		length = uint16At(data, 4)
		ip.Bytes = ipv6Bytes + length
		isUDP = layers.IPProtocol(data[6]) == layers.IPProtocolUDP
	}
	if length == 0 && onLink > ipv6Bytes+ethernetPadding {
		ip.Bytes = onLink
	}
	if headerBytes < ipv4Bytes || ip.Bytes < headerBytes {
		return IP{}, nil
	}
	if isUDP && len(data) > headerBytes {
		udp = data[headerBytes:]
	}
	return ip, udp
}

// ethernetPadding is the most that can follow an IPv6 packet with no payload: padding and the checksum.
const ethernetPadding = 10

// tunnelled returns the packet in a UDP datagram that is a G-PDU of GTP-U (29.281 5.1), or nil.
func tunnelled(udp []byte) []byte {
	const (
		udpBytes, port           = 8, 2152
		gtpBytes, optionalBytes  = 8, 4
		version1, gPDU           = 0x30, 255
		anyOptional, hasExtended = 0x07, 0x04
	)
	if len(udp) < udpBytes+gtpBytes+optionalBytes || uint16At(udp, 2) != port {
		return nil
	}
	gtp := udp[udpBytes:]
	flags := gtp[0]
	if flags&0xf0 != version1 || gtp[1] != gPDU {
		return nil
	}
	end := gtpBytes
	if flags&anyOptional != 0 {
		end += optionalBytes
	}
	// An extension header starts with its length in words. The byte before it is its type, or 0 if there is none.
	for flags&hasExtended != 0 && gtp[end-1] != 0 {
		if end == len(gtp) || gtp[end] == 0 {
			return nil
		}
		end += 4 * int(gtp[end])
		if end > len(gtp) {
			return nil
		}
	}
	return gtp[end:]
}
