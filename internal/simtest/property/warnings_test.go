package property

import (
	"fmt"
	"slices"
	"strings"
)

// checkIdleKeys holds the warnings to their word: the results stay the same without the settings
// that are said to have no effect. To save time it tries one case in three.
func (r *run) checkIdleKeys(sets []string) {
	if r.sc.Seed%3 != 0 {
		return
	}
	var idle []string
	for _, w := range r.sc.Warnings() {
		if key, _, _ := strings.Cut(w, ":"); strings.Contains(w, "has no effect") {
			idle = append(idle, key)
		}
	}
	want := fmt.Sprint(r.summary())
	matter := func(keys ...string) bool {
		fewer := slices.DeleteFunc(slices.Clone(sets), func(set string) bool { return slices.Contains(keys, keyOf(set)) })
		other := simulate(fewer, 0, r.dir, r.findings)
		return other != nil && fmt.Sprint(other.summary()) != want
	}
	if idle == nil || !matter(idle...) {
		return
	}
	for _, key := range idle {
		if matter(key) {
			r.add("false warning about "+key, "it is said to have no effect, but the results change without it")
		}
	}
}

func keyOf(set string) string {
	key, _, _ := strings.Cut(set, "=")
	return key
}
