package chsel

// A row gives the point for the responses that match its pattern: A is ACK, N is NACK, and
// '-' is NACK or DTX. Responses that match no row are not sent.
type row struct {
	pattern  string
	resource Point
	symbol   Point
}

// silence stands for sending nothing, where a Point is expected.
const silence Point = 16

// tddTables holds, by number of responses, 36.213 Tables 10.1.3-5, -6 and -7 for one cell. Tables
// 10.1.3.2-1, -2 and -3 for two cells are the same.
var tddTables = [...][]row{
	2: {{"AA", 1, 0b10}, {"A-", 0, 0b11}, {"-A", 1, 0b01}, {"N-", 0, 0b00}},
	3: {
		{"AAA", 2, 0b11}, {"AA-", 1, 0b10}, {"A-A", 2, 0b10}, {"A--", 0, 0b11},
		{"-AA", 2, 0b01}, {"-A-", 1, 0b01}, {"--A", 2, 0b00}, {"N--", 0, 0b00},
	},
	4: {
		{"AAAA", 1, 0b11}, {"AAA-", 2, 0b11}, {"AA-A", 0, 0b10}, {"AA--", 1, 0b10},
		{"A-AA", 3, 0b11}, {"A-A-", 2, 0b10}, {"A--A", 0, 0b01}, {"A---", 0, 0b11},
		{"-AAA", 1, 0b00}, {"-AA-", 2, 0b01}, {"-A-A", 3, 0b10}, {"-A--", 1, 0b01},
		{"--AA", 3, 0b01}, {"--A-", 2, 0b00}, {"---A", 3, 0b00}, {"N---", 0, 0b00},
	},
}

// fddTables holds Tables 10.1.2.2.1-3, -4 and -5. The first match counts.
var fddTables = [...][]row{
	2: {{"AA", 1, 0b11}, {"A-", 0, 0b11}, {"-A", 1, 0b00}, {"N-", 0, 0b00}},
	3: {
		{"AAA", 1, 0b11}, {"A-A", 1, 0b10}, {"-AA", 1, 0b01}, {"--A", 2, 0b11},
		{"AA-", 0, 0b11}, {"A--", 0, 0b10}, {"-A-", 0, 0b01}, {"--N", 2, 0b00},
		{"N--", 0, 0b00}, {"-N-", 0, 0b00},
	},
	4: {
		{"AAAA", 1, 0b11}, {"A-AA", 2, 0b01}, {"-AAA", 1, 0b01}, {"--AA", 3, 0b11},
		{"AAA-", 1, 0b10}, {"A-A-", 2, 0b00}, {"-AA-", 1, 0b00}, {"--A-", 3, 0b10},
		{"AA-A", 2, 0b11}, {"A--A", 2, 0b10}, {"-A-A", 3, 0b01}, {"---A", 3, 0b00},
		{"AA--", 0, 0b11}, {"A---", 0, 0b10}, {"-A--", 0, 0b01}, {"-N--", 0, 0b00},
		{"N---", 0, 0b00},
	},
}

// plainTables holds formats 1a and 1b, which have one resource.
var plainTables = [...][]row{
	1: {{"A", 0, 0b11}, {"N", 0, 0b00}},
	2: {{"AA", 0, 0b11}, {"AN", 0, 0b10}, {"NA", 0, 0b01}, {"NN", 0, 0b00}},
}

// An answer is what the UE sends for its responses: a point on the PUCCH, or a code on the PUSCH.
type answer struct {
	point Point
	code  uint8
}

// lookUp answers from a table that has a column for each response.
func lookUp(table []row, in []State) answer {
	a := answer{point: silence}
	for j, s := range in {
		if s == ACK {
			a.code |= 1 << j
		}
	}
	for _, r := range table {
		if r.matches(in) {
			a.point = r.resource<<2 | r.symbol
			break
		}
	}
	return a
}

func (r row) matches(in []State) bool {
	for j, s := range in {
		if want := r.pattern[j]; (want == 'A') != (s == ACK) || want == 'N' && s != NACK {
			return false
		}
	}
	return true
}

// lookUpRuns answers by Tables 10.1.3.2-5 and -6, for two cells of three or four responses each.
// Those tables reduce each cell to two RM input bits, and send the point that Table 10.1.3.2-3
// has for o(1), o(0), o(3), o(2).
func lookUpRuns(in []State) answer {
	pcell, scell := runCode(in[:len(in)/2]), runCode(in[len(in)/2:])
	// Each bit becomes a response: NACK for 0 and ACK for 1.
	reduced := [4]State{NACK + pcell&1, NACK + pcell>>1, NACK + scell&1, NACK + scell>>1}
	if in[0] == DTX {
		reduced[0] = DTX
	}
	a := lookUp(tddTables[4], reduced[:])
	a.code = (a.code&0b0101)<<1 | (a.code&0b1010)>>1 // back into the order o(0), o(1), o(2), o(3)
	return a
}

// onlyFirst is the state of four responses that shares its code with four ACKs.
var onlyFirst = [MaxWindow]State{ACK, DTX, DTX, DTX}

// runCode returns a cell's two bits: its number of leading ACKs. With four responses, four ACKs
// take the code 1, and of the states with one leading ACK only onlyFirst keeps it.
func runCode(cell []State) State {
	var run State
	for int(run) < len(cell) && cell[run] == ACK {
		run++
	}
	switch {
	case run == 4:
		return 1
	case run == 1 && len(cell) == 4 && [4]State(cell) != onlyFirst:
		return 0
	}
	return run
}
