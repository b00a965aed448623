package data

import (
	"fmt"
	"math"
	"strings"

	"netsim/internal/linksim"
	"netsim/internal/num/rng"
)

//go:generate go run ./gen ../../radio/bler

var (
	modulations = []int{2, 4, 6}
	// Thresholds are nearly linear in 1/√K, in which these sizes are about evenly spread.
	blockSizes   = []int{40, 104, 256, 1024, 6144}
	ratesPercent = []int{
		4, 8, 12, 16, 20, 25, 30, 33, 37, 41, 45, 49, 53, 56,
		59, 62, 65, 68, 72, 76, 80, 84, 87, 90, 92, 94, 96, 98,
	}
)

// wholeBufferPercent is a rate at which any redundancy version sends the whole codeword.
// Below it only RV0 is simulated.
const wholeBufferPercent = 30

// cell is one row of the waterfall table: a single reception on a flat channel.
type cell struct{ qm, rv, ratePercent, k int }

// row simulates the cell and returns it as a line of the table.
func (c cell) row() (string, error) {
	name := fmt.Sprintf("%d,%d,%d,%d", c.qm, c.rv, c.ratePercent, c.k)
	codedBits := (100*c.k + c.ratePercent/2) / c.ratePercent
	l, err := NewLink(rng.Key(name), c.k, Reception{CodedBits: codedBits, Qm: c.qm, RV: c.rv})
	if err != nil {
		return "", err
	}
	// Short blocks have wider waterfalls, so they need more trials for the same accuracy in dB.
	blocks := int(600 * math.Sqrt(6144/float64(c.k)))
	if c.rv != 0 {
		blocks /= 2
	}
	search, db := l.Search(), 0.0
	for _, point := range []struct {
		errorRate float64
		blocks    int
	}{{0.5, blocks / 10}, {0.1, blocks / 4}, {0.01, blocks}} {
		if !math.IsInf(db, 0) {
			db = search.Point(point.errorRate, point.blocks)
		}
		name += fmt.Sprintf(",%.2f", db)
	}
	return name + "\n", nil
}

// WaterfallTable returns, as CSV, the SINRs at which 50%, 10% and 1% of code blocks fail.
func WaterfallTable() (string, error) {
	var cells []cell
	for _, qm := range modulations {
		for rv := range 4 {
			for _, rate := range ratesPercent {
				for _, k := range blockSizes {
					if rv == 0 || rate >= wholeBufferPercent {
						cells = append(cells, cell{qm, rv, rate, k})
					}
				}
			}
		}
	}
	rows := make([]string, len(cells))
	err := link.Points("turbo code waterfalls", len(cells), func(i int) (err error) {
		rows[i], err = cells[i].row()
		return err
	})
	return "qm,rv,rate_percent,block_bits,bler50_db,bler10_db,bler1_db\n" + strings.Join(rows, ""), err
}

// informationRow returns the Equivocation of each bit of each modulation as a line of CSV.
func informationRow(sinrDB float64) string {
	row := fmt.Sprint(sinrDB)
	for _, qm := range modulations {
		for _, lost := range Equivocation(qm, sinrDB) {
			row += fmt.Sprintf(",%.8f", lost)
		}
	}
	return row + "\n"
}

// InformationTable returns, as CSV, the Equivocation of the modulations against SINR.
func InformationTable() string {
	table := "sinr_db,qpsk,16qam_1,16qam_2,64qam_1,64qam_2,64qam_3\n"
	for db := -40.0; db <= 32; db += 0.25 {
		table += informationRow(db)
	}
	return table
}
