package problem

import "strings"

// Nearest returns the known name that the typed one most likely stands for, or "".
func Nearest(typed string, known []string) string {
	typed = strings.ToLower(typed)
	best, least := "", 1+max(1, len(typed)/3)
	for _, name := range known {
		lower := strings.ToLower(name)
		d := distance(typed, lower, least+1)
		cutShort := best != "" && d == least && strings.HasPrefix(lower, typed)
		if d < least && d < len(typed) || cutShort {
			best, least = name, d
		}
	}
	if best != "" || len(typed) < 3 {
		return best
	}
	for _, name := range known { // a unit left out or added
		if lower := strings.ToLower(name); strings.HasPrefix(lower, typed) || strings.HasPrefix(typed, lower+"_") {
			return name
		}
	}
	return ""
}

// Hint suggests the nearest known name, or else lists them.
func Hint(typed string, known []string) string {
	if near := Nearest(typed, known); near != "" {
		return "did you mean " + near + "?"
	}
	const most = 30
	switch {
	case len(known) == 0:
		return "there are none"
	case len(known) > most:
		return "known are " + strings.Join(known[:most], ", ") + " and others"
	}
	return "known are " + strings.Join(known, ", ")
}

// distance counts the insertions, deletions, replacements and swaps of neighbours that turn a
// into b. It returns limit if the lengths alone show that there are that many.
func distance(a, b string, limit int) int {
	if max(len(a)-len(b), len(b)-len(a)) >= limit {
		return limit
	}
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := old[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, old[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
