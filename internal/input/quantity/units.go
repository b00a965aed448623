package quantity

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"time"
	"unicode"
)

// TimeUnit returns the length of a unit such as ms or seconds, or 0 if the name is not one.
func TimeUnit(name string) time.Duration {
	switch strings.ToLower(name) {
	case "ns":
		return time.Nanosecond
	case "us", "µs", "μs":
		return time.Microsecond
	case "ms", "msec", "millisecond", "milliseconds":
		return time.Millisecond
	case "s", "sec", "secs", "second", "seconds":
		return time.Second
	case "m", "min", "mins", "minute", "minutes":
		return time.Minute
	case "h", "hr", "hour", "hours":
		return time.Hour
	}
	return 0
}

// Duration reads a time such as 500ms, 0.3 s or 1m30s. Only 0 needs no unit.
func Duration(text string) (time.Duration, error) {
	errNotTime := errors.New("is not a time in ms, s, min or h")
	sum := new(big.Rat)
	for first := true; first || text != ""; first = false {
		x, rest, err := cut(text)
		switch {
		case errors.Is(err, errNotNumber):
			return 0, errNotTime
		case err != nil:
			return 0, err
		case first && rest == "" && x.Sign() == 0:
			return 0, nil
		case rest == "":
			return 0, errors.New("needs a unit, such as ms or s")
		}
		text = strings.TrimLeftFunc(rest, unicode.IsLetter)
		unit := TimeUnit(strings.TrimSuffix(rest, text))
		if unit == 0 || x.Sign() < 0 && (!first || text != "") {
			return 0, errNotTime
		}
		sum.Add(sum, x.Mul(x, big.NewRat(int64(unit), 1)))
	}
	n, err := whole(sum, "is finer than a nanosecond")
	return time.Duration(n), err
}

// FormatDuration writes a time in the largest of h, s and ms that keeps it whole.
func FormatDuration(d time.Duration) string {
	switch {
	case d == 0:
		return "0ms"
	case d%time.Hour == 0:
		return fmt.Sprintf("%dh", d/time.Hour)
	case d%time.Second == 0:
		return fmt.Sprintf("%ds", d/time.Second)
	case d%time.Millisecond == 0:
		return fmt.Sprintf("%dms", d/time.Millisecond)
	}
	return d.String()
}

var sizeUnits = []struct {
	name  string
	bytes int64
}{
	{"TB", 1e12}, {"GB", 1e9}, {"MB", 1e6}, {"kB", 1e3}, {"B", 1},
	{"GiB", 1 << 30}, {"MiB", 1 << 20}, {"KiB", 1 << 10},
	{"", 1}, {"byte", 1}, {"bytes", 1}, {"kbyte", 1e3}, {"kbytes", 1e3}, {"Mbyte", 1e6}, {"Mbytes", 1e6},
}

// Bytes reads a size such as 1500, 500kB or 0.5 MB. A kB is 1,000 bytes and a KiB 1,024.
func Bytes(text string) (int64, error) {
	x, rest, err := cut(text)
	if err != nil {
		return 0, err
	}
	for _, unit := range sizeUnits {
		if !strings.EqualFold(rest, unit.name) {
			continue
		}
		if strings.HasSuffix(rest, "b") {
			return 0, fmt.Errorf("could mean bits or bytes (write %s for bytes)", unit.name)
		}
		return whole(x.Mul(x, big.NewRat(unit.bytes, 1)), "is not a whole number of bytes")
	}
	return 0, errors.New("is not a size in B, kB, MB or GB")
}

// FormatBytes writes a size in the largest decimal unit that keeps it whole.
func FormatBytes(n int64) string {
	for _, unit := range sizeUnits {
		if n != 0 && n%unit.bytes == 0 {
			return fmt.Sprintf("%d%s", n/unit.bytes, unit.name)
		}
	}
	return "0B"
}
