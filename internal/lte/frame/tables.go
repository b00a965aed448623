package frame

// config is one frame structure. Arrays are indexed by the index in the frame.
type config struct {
	kinds       string    // 36.211 Table 4.2-2
	association [10][]int // set K of each UL subframe, as listed in 36.213 Table 10.1.3.1-1
	controls    [10][]int // delays to the PUSCH: 36.213 Table 8-2 and clause 8.0
	dlProcesses int       // 36.213 Table 7-1
	ulProcesses int       // 36.213 Table 8-1
}

// fdd is the index of FDD in configs, after the seven TDD configurations.
const fdd = 7

var everyFour = [10][]int{{4}, {4}, {4}, {4}, {4}, {4}, {4}, {4}, {4}, {4}}

var configs = [...]config{
	0: {
		kinds:       "DSUUUDSUUU",
		association: [10][]int{2: {6}, 4: {4}, 7: {6}, 9: {4}},
		// Subframes 1 and 6 may also grant with k = 6, but that PUSCH's PHICH is in 0 or 5.
		controls:    [10][]int{0: {4, 7}, 1: {7}, 5: {4, 7}, 6: {7}},
		dlProcesses: 4, ulProcesses: 7,
	},
	1: {
		kinds:       "DSUUDDSUUD",
		association: [10][]int{2: {7, 6}, 3: {4}, 7: {7, 6}, 8: {4}},
		controls:    [10][]int{1: {6}, 4: {4}, 6: {6}, 9: {4}},
		dlProcesses: 7, ulProcesses: 4,
	},
	2: {
		kinds:       "DSUDDDSUDD",
		association: [10][]int{2: {8, 7, 4, 6}, 7: {8, 7, 4, 6}},
		controls:    [10][]int{3: {4}, 8: {4}},
		dlProcesses: 10, ulProcesses: 2,
	},
	3: {
		kinds:       "DSUUUDDDDD",
		association: [10][]int{2: {7, 6, 11}, 3: {6, 5}, 4: {5, 4}},
		controls:    [10][]int{0: {4}, 8: {4}, 9: {4}},
		dlProcesses: 9, ulProcesses: 3,
	},
	4: {
		kinds:       "DSUUDDDDDD",
		association: [10][]int{2: {12, 8, 7, 11}, 3: {6, 5, 4, 7}},
		controls:    [10][]int{8: {4}, 9: {4}},
		dlProcesses: 12, ulProcesses: 2,
	},
	5: {
		kinds:       "DSUDDDDDDD",
		association: [10][]int{2: {13, 12, 9, 8, 7, 5, 4, 11, 6}},
		controls:    [10][]int{8: {4}},
		dlProcesses: 15, ulProcesses: 1,
	},
	6: {
		kinds:       "DSUUUDSUUD",
		association: [10][]int{2: {7}, 3: {7}, 4: {5}, 7: {7}, 8: {7}},
		controls:    [10][]int{0: {7}, 1: {7}, 5: {7}, 6: {7}, 9: {5}},
		dlProcesses: 6, ulProcesses: 6,
	},
	fdd: {kinds: "DDDDDDDDDD", association: everyFour, controls: everyFour, dlProcesses: 8, ulProcesses: 8},
}

// dlReference is 36.213 Table 10.2-1 for a self-scheduled SCell, by PCell and SCell configuration.
var dlReference = [7][7]int{
	{0, 1, 2, 3, 4, 5, 6},
	{1, 1, 2, 4, 4, 5, 1},
	{2, 2, 2, 5, 5, 5, 2},
	{3, 4, 5, 3, 4, 5, 3},
	{4, 4, 5, 4, 4, 5, 4},
	{5, 5, 5, 5, 5, 5, 5},
	{6, 1, 2, 3, 4, 5, 6},
}

// dwPTS is the DwPTS length in symbols, normal cyclic prefix (36.211 Table 4.2-1). Special
// configurations 0 and 5 carry no PDSCH, and 9 and 10 size their blocks by another rule.
var dwPTS = map[int]int{1: 9, 2: 10, 3: 11, 4: 12, 6: 9, 7: 10, 8: 11}
