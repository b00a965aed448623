package explain

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
)

// rung is one message, with what each side did and believed.
type rung struct {
	t       int64
	enb, ue string
	arrow   string
	parted  []string // how the two sides' beliefs differ
}

func (r *rung) part(format string, args ...any) {
	r.parted = append(r.parted, fmt.Sprintf(format, args...))
}

const (
	sideWidth  = 31
	arrowWidth = 10
)

// The arrows are plain ASCII, to survive any terminal, mail and bug report.
func shaft(channel, line string) string {
	rest := arrowWidth - 1 - len(channel)
	return strings.Repeat(line, rest/2) + channel + strings.Repeat(line, rest-rest/2)
}

func down(channel string) string     { return shaft(channel, "-") + ">" }
func downLost(channel string) string { return shaft(channel, "-") + "x" }
func invented(channel string) string { return shaft(channel, ".") + ">" }
func up(channel string) string       { return "<" + shaft(channel, "-") }
func upLost(channel string) string   { return "x" + shaft(channel, "-") }

func (s *story) rungs(everyDCI bool) []rung {
	all := slices.Concat(s.rlcRungs(true), s.dlRungs(everyDCI), s.ulRungs(), s.feedbackRungs(), s.reportRungs(), s.rlcRungs(false))
	slices.SortStableFunc(all, func(a, b rung) int { return cmp.Compare(a.t, b.t) })
	return all
}

func draw(to io.Writer, ue int64, rungs []rung) error {
	w, digits := bufio.NewWriter(to), 4
	for _, r := range rungs {
		digits = max(digits, len(fmt.Sprint(r.t)))
	}
	line := func(time, enb, arrow, ue string) {
		text := fmt.Sprintf("%*s  %-*s %-*s %s", digits, time, sideWidth, enb, arrowWidth, arrow, ue)
		fmt.Fprintln(w, strings.TrimRight(text, " "))
	}
	line("ms", "eNB", "", fmt.Sprint("UE ", ue))
	for _, r := range rungs {
		enb, ue := wrap(r.enb, sideWidth), wrap(r.ue, sideWidth)
		n := max(len(enb), len(ue))
		enb, ue = append(enb, make([]string, n)...), append(ue, make([]string, n)...)
		line(fmt.Sprint(r.t), enb[0], r.arrow, ue[0])
		for i := 1; i < n; i++ {
			line("", enb[i], "", ue[i])
		}
		for _, note := range r.parted {
			mark := "!!"
			for _, text := range wrap(note, 2*sideWidth+arrowWidth+2) {
				fmt.Fprintf(w, "%*s  %s\n", digits, mark, text)
				mark = ""
			}
		}
	}
	return w.Flush()
}

// wrap breaks text at its newlines, and at spaces where a line is too long.
func wrap(text string, width int) (lines []string) {
	for line := range strings.SplitSeq(text, "\n") {
		for len(line) > width && strings.Contains(line[:width+1], " ") {
			cut := strings.LastIndex(line[:width+1], " ")
			lines, line = append(lines, line[:cut]), line[cut+1:]
		}
		lines = append(lines, line)
	}
	return lines
}

func count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// amounts lists the counts that are not 0, each before its word.
func amounts(words []string, counts ...int64) string {
	var parts []string
	for i, n := range counts {
		if n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", words[i]))
		}
	}
	return strings.Join(parts, ", ")
}

// ranges writes numbers as "0-3, 7".
func ranges(numbers []int64) string {
	numbers = slices.Compact(slices.Sorted(slices.Values(numbers)))
	var parts []string
	for i := 0; i < len(numbers); i++ {
		first := numbers[i]
		for i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			i++
		}
		if parts = append(parts, fmt.Sprint(first)); numbers[i] > first {
			parts[len(parts)-1] += fmt.Sprint("-", numbers[i])
		}
	}
	return strings.Join(parts, ", ")
}

// because names a root cause, if there is one.
func because(cause string) string {
	if cause == "none" {
		return ""
	}
	return " [" + cause + "]"
}

// grouped gathers rows by a key, in the order in which the keys first appear.
func grouped[T any, K comparable](rows []T, key func(*T) K) (groups [][]T) {
	index := map[K]int{}
	for i := range rows {
		k := key(&rows[i])
		if _, known := index[k]; !known {
			index[k], groups = len(groups), append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], rows[i])
	}
	return groups
}
