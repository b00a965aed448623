package arrivals

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"time"

	"netsim/internal/input/quantity"
)

// Times since 1970 are told from times since the start of the run by their size: 1973 to 2255.
const (
	firstEpoch = 1e8 * time.Second
	lastEpoch  = 9e9 * time.Second
)

// clock is how a file gives its times. Its first row decides.
type clock struct {
	line   int    // of that row
	epoch  bool   // numbers that count from 1970
	layout string // of dates or of times of day; "" for numbers

	last time.Duration // the time of day in the row before
	days time.Duration // the midnights that have passed
}

// absolute reports whether the times have an origin other than the start of the run.
func (c *clock) absolute() bool { return c.epoch || c.layout != "" }

const (
	timeOfDay  = "15:04:05"
	tsharkDate = "Jan _2, 2006 15:04:05"
)

// layouts are those of Wireshark, tshark and ISO 8601. Each may have a fraction of a second.
var layouts = []string{
	timeOfDay, tsharkDate, "2006-01-02 15:04:05", "2006-01-02T15:04:05", "2006/01/02 15:04:05",
	"2006-01-02 15:04:05Z07:00", "2006-01-02T15:04:05Z07:00", "2006-01-02 15:04:05Z0700", "2006-01-02T15:04:05Z0700",
}

// parseDate drops the name of a time zone, since it does not say what its offset is.
func parseDate(layout, text string) (time.Time, error) {
	words := strings.Fields(text)
	needed := 1 + strings.Count(layout, " ")
	if len(words) > needed && layout != timeOfDay && !slices.Contains([]string{"AM", "PM"}, strings.ToUpper(words[needed])) {
		words = words[:needed]
	}
	return time.ParseInLocation(layout, strings.Join(words, " "), time.UTC)
}

func layoutOf(text string) string {
	for _, layout := range layouts {
		if _, err := parseDate(layout, text); err == nil {
			return layout
		}
	}
	return ""
}

// recentEpoch matches the seconds since 1970 from 2011 to 2039, and their thousandfolds.
var recentEpoch = regexp.MustCompile(`^(?:1[3-9]|2[01])[0-9]{8}((?:[0-9]{3}){0,3})(?:[.,][0-9]*)?$`)

// epochUnit returns the only unit in which a number is a recent time since 1970, or "".
func epochUnit(text string) string {
	m := recentEpoch.FindStringSubmatch(text)
	if m == nil {
		return ""
	}
	return []string{"s", "ms", "us", "ns"}[len(m[1])/3]
}

// arrival reads a cell of the time. Its errors continue a sentence that starts with the text.
func (r *reader) arrival(line int, text string) (time.Duration, error) {
	if r.clock.layout != "" {
		return r.clock.date(text)
	}
	x, err := r.value(text, timeRole)
	if err != nil {
		return 0, err
	}
	epoch := x >= float64(firstEpoch) && x <= float64(lastEpoch)
	if r.clock.line == 0 {
		r.clock.line = line
		r.clock.epoch = epoch
	}
	switch {
	case r.clock.epoch && epoch:
		return r.exactly(text)
	case r.clock.epoch:
		return 0, fmt.Errorf("does not go with line %d, whose time counts from 1970", r.clock.line)
	case r.packets && x < 0 && x >= -float64(maxTime): // a packet that was stamped before the first of the file
		x, err = inRange(-x, timeRole)
		return -time.Duration(x), err
	}
	x, err = inRange(x, timeRole)
	return time.Duration(x), err
}

// exactly reads a valid time since 1970. A float would be off by up to 120 ns, which moves a
// packet at a whole millisecond into another subframe.
func (r *reader) exactly(text string) (time.Duration, error) {
	digits, unit := cutUnit(text)
	mark, _ := r.marks()
	plain, _ := quantity.PlainCell(digits, mark)
	if mantissa, _, scientific := strings.Cut(strings.ToLower(plain), "e"); scientific && len(mantissa) <= len("1.70000000") {
		return 0, errors.New("has lost its last digits, as in a spreadsheet's column that is too narrow; export the times in full")
	}
	const longest = 40
	x, ok := new(big.Rat).SetString(plain[:min(len(plain), longest+1)])
	if !ok || len(plain) > longest {
		return 0, fmt.Errorf("has more than %d digits", longest)
	}
	nanoseconds := new(big.Int).Mul(x.Num(), big.NewInt(int64(r.scale(unit, timeRole))))
	return time.Duration(nanoseconds.Quo(nanoseconds, x.Denom()).Int64()), nil
}

// date reads a date and time as a time since 1970, and a time of day as one since the first midnight.
func (c *clock) date(text string) (time.Duration, error) {
	t, err := parseDate(c.layout, text)
	if err != nil {
		return 0, fmt.Errorf("is not a time like that of line %d", c.line)
	}
	if c.layout != timeOfDay {
		return sinceEpoch(t)
	}
	const day = 24 * time.Hour
	now := t.Sub(t.Truncate(day))
	switch {
	case now < c.last-day/2 && c.days < 2*maxTime:
		c.days += day
	case now > c.last+day/2 && c.days > 0: // a row from before midnight that comes late
		c.days -= day
	}
	c.last = now
	return c.days + now, nil
}

func sinceEpoch(t time.Time) (time.Duration, error) {
	since := t.Sub(time.Unix(0, 0))
	if since < 0 || since > lastEpoch {
		return 0, errors.New("is not from 1970 to 2255")
	}
	return since, nil
}

// countFrom makes the times count from an origin, and returns a row that is then too late, or nil.
func (f *File) countFrom(origin time.Duration) *Row {
	for i := range f.Rows {
		f.Rows[i].At -= origin
		if f.Rows[i].At > maxTime {
			return &f.Rows[i]
		}
	}
	return nil
}

var errTooLong = fmt.Errorf("it comes more than %s after the earliest", quantity.FormatDuration(maxTime))

// startAtEarliest moves absolute times, and a packet list with negative ones, to the start of the run.
func (r *reader) startAtEarliest() {
	earliest := r.file.Rows[0].At
	for _, row := range r.file.Rows {
		earliest = min(earliest, row.At)
	}
	r.file.Recorded = r.packets || r.clock.absolute()
	if !r.clock.absolute() && earliest >= 0 {
		return
	}
	if late := r.file.countFrom(earliest); late != nil {
		r.fail(int(late.Line), r.name(timeRole), "%v", errTooLong)
	}
}

// gapCheck notices a packet list whose Time column shows the gap since the packet before.
type gapCheck struct {
	number     int
	at         time.Duration
	rows, back int // back counts the packets with a higher number and an earlier time than the row above
}

// add takes a packet's number, or its line if the file has no numbers.
func (g *gapCheck) add(number int, at time.Duration) {
	if g.rows > 0 && number > g.number && at < g.at {
		g.back++
	}
	g.rows++
	g.number = number
	g.at = at
}

// showsGaps allows for the few packets that any capture has out of order.
func (g *gapCheck) showsGaps() bool { return g.back > 1 && 5*g.back > g.rows }
