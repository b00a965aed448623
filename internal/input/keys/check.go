package keys

import (
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"unicode/utf8"

	"netsim/internal/input/problem"
)

// MaxMembers bounds the members of a Named or Numbered key.
const MaxMembers = 500

// maxName bounds a member's name, in bytes.
const maxName = 200

var errTooMany = fmt.Errorf("more than the limit of %d entries", MaxMembers)

// memberName checks the name of a member as it was typed, and returns its canonical form.
func (k *Key) memberName(typed string) (string, error) {
	if k.Kind == Numbered {
		number, err := strconv.Atoi(strings.TrimSpace(typed))
		if err != nil {
			return "", fmt.Errorf("%s is not a whole number; the keys here are numbers", problem.Quote(typed))
		}
		return strconv.Itoa(number), nil
	}
	switch {
	case strings.TrimSpace(typed) == "":
		return "", errors.New("a name cannot be empty")
	case len(typed) > maxName:
		return "", fmt.Errorf("a name is longer than the limit of %d bytes", maxName)
	case !utf8.ValidString(typed):
		return "", errors.New("a name is not valid UTF-8")
	}
	return typed, nil
}

// Check finds the values that decoding would have refused, in a struct that was changed in Go.
func (d *Decoder) Check() { d.check(d.root, d.value, nil) }

func (d *Decoder) check(k *Key, v reflect.Value, at Path) {
	if k.isLeaf() {
		if err := k.check(k.get(v)); err != nil {
			d.fail(problem.Pos{}, at, err)
		}
		return
	}
	parts := k.parts(v)
	if k.Member != nil && len(parts) > MaxMembers {
		d.fail(problem.Pos{}, at, errTooMany)
		return
	}
	seen := map[string]bool{}
	for _, p := range parts {
		if k.Kind == Named {
			if _, err := k.memberName(p.name); err != nil {
				d.fail(problem.Pos{}, at, err)
			} else if seen[p.name] {
				d.fail(problem.Pos{}, at.with(p.name), errors.New("repeated name"))
			}
			seen[p.name] = true
		}
		d.check(p.key, p.value, at.with(p.name))
	}
}
