package chsel

import (
	"encoding/csv"
	"fmt"
	"os"
	"strings"
	"testing"
)

// A specRow is a row of testdata/tables.csv, which has the tables of 36.213 row for row.
type specRow struct {
	patterns [4][]string // PCell, except for, SCell, except for
	output   string      // resource, b(0) and b(1); empty for no transmission
	rmBits   string
}

func specTables(t *testing.T) map[string][]specRow {
	t.Helper()
	text, err := os.ReadFile("testdata/tables.csv")
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	tables := map[string][]specRow{}
	for _, r := range records[1:] {
		patterns := [4][]string{strings.Fields(r[1]), strings.Fields(r[2]), strings.Fields(r[3]), strings.Fields(r[4])}
		tables[r[0]] = append(tables[r[0]], specRow{patterns, r[5] + r[6] + r[7], r[9]})
	}
	return tables
}

func fits(pattern, except []string, in []State) bool {
	for j, token := range pattern {
		if token != "X" && !strings.Contains(token, "DNA"[in[j]:in[j]+1]) {
			return false
		}
	}
	return len(except) == 0 || !fits(except, nil, in)
}

// everyState returns all 3^n combinations of n responses.
func everyState(n int) [][]State {
	if n == 0 {
		return [][]State{nil}
	}
	var all [][]State
	for _, rest := range everyState(n - 1) {
		for s := range ACK + 1 {
			all = append(all, append([]State{s}, rest...))
		}
	}
	return all
}

func TestEveryStateOfEveryTableHasTheStandardsPoint(t *testing.T) {
	ours := map[string][]row{
		"10.1.2.2.1-3": fddTables[2], "10.1.2.2.1-4": fddTables[3], "10.1.2.2.1-5": fddTables[4],
		"10.1.3-5": tddTables[2], "10.1.3-6": tddTables[3], "10.1.3-7": tddTables[4],
		"10.1.3.2-1": tddTables[2], "10.1.3.2-2": tddTables[3], "10.1.3.2-3": tddTables[4],
		"10.1.3.2-5": nil, "10.1.3.2-6": nil,
	}
	spec := specTables(t)
	for name, table := range ours {
		first := spec[name][0].patterns
		for _, in := range everyState(len(first[0]) + len(first[2])) {
			var a answer
			var output, rmBits string
			if table != nil {
				a = lookUp(table, in)
			} else {
				a = lookUpRuns(in)
				rmBits = fmt.Sprint(a.code&1, a.code>>1&1, a.code>>2&1, a.code>>3)
			}
			if a.point != silence {
				output = fmt.Sprintf("%d%02b", a.point.Resource(), a.point.Symbol())
			}
			matched := false
			for _, r := range spec[name] {
				if p := r.patterns; fits(p[0], p[1], in) && fits(p[2], p[3], in[len(p[0]):]) {
					matched = true
					if output != r.output || rmBits != r.rmBits {
						t.Fatalf("Table %s, state %v: got %q and %q, want %+v", name, in, output, rmBits, r)
					}
				}
			}
			if !matched {
				t.Fatalf("Table %s has no row for %v", name, in)
			}
		}
	}
}
