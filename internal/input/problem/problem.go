// Package problem collects what is wrong with a user's input, so that all of it is told at once.
package problem

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Pos is where something was written.
type Pos struct {
	Source string // a file, or an argument such as "--set seed=2"
	Line   int    // from 1; 0 if the source has no lines
}

func (p Pos) String() string {
	if p.Line == 0 {
		return p.Source
	}
	return fmt.Sprintf("%s:%d", p.Source, p.Line)
}

// Problem is one fault in the input.
type Problem struct {
	Pos     Pos
	Key     string // the dotted path, if the fault concerns a key
	Message string // what is wrong, and what is allowed
}

func (p Problem) String() string {
	var parts []string
	if p.Pos.Source != "" {
		parts = append(parts, p.Pos.String())
	}
	if p.Key != "" && !strings.HasPrefix(p.Pos.Source, "--set "+p.Key+"=") {
		parts = append(parts, p.Key)
	}
	return printable(strings.Join(append(parts, p.Message), ": "))
}

// MaxListed is the number of problems that a List keeps.
const MaxListed = 100

// List is an error made of problems, one a line.
type List struct {
	Problems []Problem
	omitted  int
}

// Add records a problem, unless it is already there.
func (l *List) Add(pos Pos, key, format string, args ...any) {
	if l.Full() {
		l.omitted++
		return
	}
	p := Problem{pos, key, fmt.Sprintf(format, args...)}
	for _, known := range l.Problems {
		if known == p {
			return
		}
	}
	l.Problems = append(l.Problems, p)
}

// Full reports whether further problems would only be counted.
func (l *List) Full() bool { return len(l.Problems) >= MaxListed }

// Err returns the list, or nil if it is empty.
func (l *List) Err() error {
	if len(l.Problems) == 0 {
		return nil
	}
	return l
}

func (l *List) Error() string {
	lines := make([]string, len(l.Problems))
	for i, p := range l.Problems {
		lines[i] = p.String()
	}
	if l.omitted > 0 {
		lines = append(lines, "and more")
	}
	return strings.Join(lines, "\n")
}

// Shorten cuts the user's text to a length that suits a message.
func Shorten(text string) string {
	const most = 120
	runes := 0
	for i := range text {
		if runes++; runes > most {
			return text[:i] + "..."
		}
	}
	return text
}

// Quote shows the user's text in a message.
func Quote(text string) string { return strconv.Quote(Shorten(text)) }

// printable keeps a problem on one line, and control codes off the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
