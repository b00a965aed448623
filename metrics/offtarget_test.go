package metrics

import "testing"

func TestOffTarget(t *testing.T) {
	for name, c := range map[string]struct {
		all, withRoom mean
		target        float64
		want          bool
	}{
		"on target":                      {mean{100, 1000}, mean{100, 1000}, 0.1, false},
		"three times the target":         {mean{300, 1000}, mean{}, 0.1, true},
		"twice the target, by chance":    {mean{42, 200}, mean{}, 0.1, false},
		"no errors":                      {mean{0, 1000}, mean{0, 1000}, 0.1, true},
		"no errors, mostly without room": {mean{0, 1000}, mean{0, 400}, 0.1, false},
		"no errors yet, at a low target": {mean{0, 1000}, mean{0, 1000}, 0.001, false},
		"nearly all fail, at a high one": {mean{900, 1000}, mean{}, 0.5, true},
	} {
		g := groupCheck{errors: c.all, errorsWithRoom: c.withRoom}
		if _, got := g.offTarget(c.target); got != c.want {
			t.Errorf("%s: got %t", name, got)
		}
	}
}
