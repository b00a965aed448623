package arrivals

import (
	"net/netip"
	"slices"
	"strings"

	"netsim/internal/input/problem"
)

// route is what a row says of its way. A part that it does not give is zero.
type route struct {
	from, to  netip.Addr
	direction Direction
}

// routes holds the route of each row. Most captures have few different ones, so a recent one is not stored again.
type routes struct {
	stored []route
	ofLine []int32         // places in stored
	places map[route]int32 // of the recent ones

	hasFrom, hasTo, hasDirection bool
}

func (rs *routes) add(line int, way route) {
	place, known := rs.places[way]
	if !known {
		const recent = 1 << 14 // a scan or a flood has a route for each packet, and the map would double their memory
		if rs.places == nil || len(rs.places) == recent {
			rs.places = map[route]int32{}
		}
		place = int32(len(rs.stored))
		rs.places[way] = place
		rs.stored = append(rs.stored, way)
	}
	for len(rs.ofLine) <= line {
		rs.ofLine = append(rs.ofLine, place)
	}
}

func (rs *routes) hasAddresses() bool { return rs.hasFrom || rs.hasTo }

// The words of a column of directions. The last two lists need a point of view, and take the UE's.
var (
	downWords = []string{"dl", "d", "down", "downlink", "downstream", "download"}
	upWords   = []string{"ul", "u", "up", "uplink", "upstream", "upload"}
	inWords   = []string{"rx", "in", "inbound", "incoming", "received", "recv"}
	outWords  = []string{"tx", "out", "outbound", "outgoing", "sent", "send"}
)

// directionOf returns 0 for an unknown word.
func directionOf(cell string) (d Direction, viewOfUE bool) {
	word := strings.ToLower(cell)
	switch {
	case slices.Contains(downWords, word):
		return Downlink, false
	case slices.Contains(upWords, word):
		return Uplink, false
	case slices.Contains(inWords, word):
		return Downlink, true
	case slices.Contains(outWords, word):
		return Uplink, true
	}
	return 0, false
}

// addressOf takes the first of a cell's addresses: tshark also lists those that a packet carries within.
// A host's name or a MAC address gives the zero address.
func addressOf(cell string) netip.Addr {
	first, _, _ := strings.Cut(cell, ",")
	if address, err := netip.ParseAddr(first); err == nil {
		return address.WithZone("").Unmap()
	}
	withPort, _ := netip.ParseAddrPort(first)
	return withPort.Addr().WithZone("").Unmap()
}

// findRouteColumns keeps those that hold what their names suggest. A column "direction" of compass
// points, or "source" of application names, is just a column that is not read.
func (r *reader) findRouteColumns() {
	isAddress := func(cell string) bool { return addressOf(cell).IsValid() }
	r.keepColumns(sourceRole, isAddress)
	r.keepColumns(destinationRole, isAddress)
	r.keepColumns(addressRole, isAddress)
	r.keepColumns(directionRole, func(cell string) bool {
		d, _ := directionOf(cell)
		return d != 0
	})
	if r.columns[addressRole] != nil {
		r.columns[sourceRole] = r.columns[addressRole]
		r.columns[destinationRole] = r.columns[addressRole]
	}
	rs := &r.file.routes
	rs.hasFrom = r.columns[sourceRole] != nil
	rs.hasTo = r.columns[destinationRole] != nil
	rs.hasDirection = r.columns[directionRole] != nil
}

// keepColumns takes a role from its columns, unless some cell of theirs fits it.
func (r *reader) keepColumns(of role, fits func(cell string) bool) {
	if r.columns[of] == nil {
		return
	}
	found := false
	r.eachRow(func(_ int, cells []string) bool {
		found = fits(r.cell(cells, of))
		return !found
	})
	if !found {
		r.columns[of] = nil
	}
}

func (r *reader) readRoute(line int, cells []string) {
	rs := &r.file.routes
	if !rs.hasAddresses() && !rs.hasDirection {
		return
	}
	way := route{from: addressOf(r.cell(cells, sourceRole)), to: addressOf(r.cell(cells, destinationRole))}
	if rs.hasDirection {
		word := r.cell(cells, directionRole)
		var viewOfUE bool
		way.direction, viewOfUE = directionOf(word)
		if way.direction == 0 {
			r.fail(line, r.name(directionRole), "%s is not a direction; write dl or ul", problem.Quote(word))
		}
		if viewOfUE {
			r.file.note("directions are read as the UE sees them, so rx and in are the downlink; dl and ul leave no doubt")
		}
	}
	rs.add(line, way)
}
