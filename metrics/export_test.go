package metrics

import "netsim/internal/results/table"

// RunTable is one file of a run.
type RunTable struct {
	Name, Row string
	Columns   []table.Column
}

// RunTables are in the order of the reference page.
var RunTables = []RunTable{
	{"summary", "run", table.Columns[Summary]()},
	{"groups", "group of UEs", table.Columns[Group]()},
	{"ues", "UE", table.Columns[ueRow]()},
	{"carriers", "cell and carrier", table.Columns[carrierRow]()},
	{"flows", "file, burst or packet, finished or not", table.Columns[flowRow]()},
	{"causes", "direction, layer and root cause", table.Columns[causeRow]()},
	{"timeseries", "cell and interval", table.Columns[intervalRow]()},
	{"warnings", "warning about the scenario or the result", table.Columns[warningRow]()},
	{"trace_dl", "codeword of a downlink assignment, or false assignment", table.Columns[dlEvent]()},
	{"trace_harq_ack", "UE and subframe in which HARQ-ACK was awaited or due", table.Columns[feedbackEvent]()},
	{"trace_ul", "uplink grant, PHICH reading or PUSCH", table.Columns[ulEvent]()},
	{"trace_rlc", "event above HARQ", table.Columns[rlcEvent]()},
	{"trace_reports", "scheduling request, CSI report or transmission of an RLC status report", table.Columns[reportEvent]()},
}
