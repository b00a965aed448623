package mac

import "netsim/internal/rlc"

// Framing is what the MAC subheader of an RLC PDU costs (36.321 6.1.2): one byte with the LCID and,
// unless the PDU is the last in its transport block, the F and L fields. L has 7 bits for a PDU of
// fewer than 128 bytes, and 15 otherwise.
var Framing = rlc.Framing{Subheader: 1, ShortLength: 1, LongLength: 2, LongFrom: 128}
