package arrivals

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strings"

	"netsim/internal/input/problem"
)

// Direction is the way that a row goes.
type Direction int8

// The directions.
const (
	Downlink Direction = 1 + iota
	Uplink
)

// Choice says which rows of a file one source replays.
type Choice struct {
	Direction Direction
	Address   string // the key ue_address: IP addresses or prefixes between commas, or ""
}

// maxAddresses bounds the addresses and prefixes of a UE.
const maxAddresses = 16

// Choose returns the file with only the rows that go in a direction, to or from the UE. A file
// that does not tell the directions apart keeps all its rows. An error is about the address.
func (f *File) Choose(c Choice) (*File, error) {
	ue, err := parseAddresses(c.Address)
	switch {
	case err != nil:
		return nil, err
	case ue == nil && f.Capture:
		return nil, fmt.Errorf("%s is a capture, so give the UE's IP address; %s", f.Path, f.busiest())
	case ue != nil && !f.routes.hasAddresses():
		return nil, fmt.Errorf("%s has no column of IP addresses, such as Source and Destination, or ip.src and ip.dst", f.Path)
	case ue != nil && !slices.ContainsFunc(f.routes.stored, func(way route) bool { return ue.has(way.from) || ue.has(way.to) }):
		return nil, fmt.Errorf("nothing in %s is to or from %s; %s", f.Path, problem.Shorten(c.Address), f.busiest())
	}
	chosen := *f
	chosen.Choice = c
	chosen.routes = routes{}
	chosen.Notes = slices.Clone(f.Notes)
	if ue != nil || f.routes.hasDirection {
		chosen.Rows = f.rowsOf(c.Direction, ue)
	} else if f.routes.hasAddresses() {
		chosen.note("every row is replayed, whatever its addresses; set ue_address to take only the UE's rows in this direction (" + f.busiest() + ")")
	}
	return &chosen, nil
}

func (f *File) rowsOf(d Direction, ue addresses) []Row {
	wanted := make([]bool, len(f.routes.stored))
	for i, way := range f.routes.stored {
		wanted[i] = (way.direction == 0 || way.direction == d) && (ue == nil || f.routes.goes(way, d, ue))
	}
	var rows []Row
	for _, row := range f.Rows {
		if wanted[f.routes.ofLine[row.Line]] {
			rows = append(rows, row)
		}
	}
	return rows
}

// goes reports whether a route's addresses lead in a direction. If the file has only the far
// end's column for that direction, any other address there does.
func (rs *routes) goes(way route, d Direction, ue addresses) bool {
	near, far, hasNear := way.to, way.from, rs.hasTo
	if d == Uplink {
		near, far, hasNear = way.from, way.to, rs.hasFrom
	}
	if hasNear {
		return ue.has(near)
	}
	return far.IsValid() && !ue.has(far)
}

// addresses are those of one UE, which may have IPv4 beside IPv6, and many of one IPv6 prefix.
type addresses []netip.Prefix

func (as addresses) has(address netip.Addr) bool {
	return slices.ContainsFunc(as, func(p netip.Prefix) bool { return p.Contains(address) })
}

func parseAddresses(text string) (addresses, error) {
	var all addresses
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",; ", r) }) {
		prefix, err := netip.ParsePrefix(word)
		if address, bad := netip.ParseAddr(word); bad == nil {
			address = address.Unmap()
			prefix, err = address.Prefix(address.BitLen())
		}
		if err != nil {
			return nil, errors.New(problem.Quote(word) + " is not an IP address or prefix, such as 10.45.0.2 or 2001:db8::/64")
		}
		all = append(all, prefix)
	}
	if len(all) > maxAddresses {
		return nil, fmt.Errorf("more than the limit of %d addresses; give a prefix, such as 10.45.0.0/16", maxAddresses)
	}
	return all, nil
}

// busiest names the addresses that most of the first rows have. The UE's is usually the first.
func (f *File) busiest() string {
	const sample, shown = 100_000, 3
	rows := map[netip.Addr]int{}
	for _, row := range f.Rows[:min(len(f.Rows), sample)] {
		way := f.routes.stored[f.routes.ofLine[row.Line]]
		rows[way.from]++
		rows[way.to]++
	}
	delete(rows, netip.Addr{})
	ranked := slices.SortedFunc(maps.Keys(rows), func(a, b netip.Addr) int { return cmp.Or(rows[b]-rows[a], a.Compare(b)) })
	var names []string
	for _, address := range ranked[:min(len(ranked), shown)] {
		names = append(names, address.String())
	}
	return "its busiest addresses are " + strings.Join(names, ", ")
}
