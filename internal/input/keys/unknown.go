package keys

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"netsim/internal/input/problem"
)

// unknown explains a name that a Section lacks, and returns the key that it probably stands for.
func (k *Key) unknown(name string, root *Key) (near string, err error) {
	first, _, dotted := strings.Cut(name, ".")
	switch {
	case strings.ContainsAny(name, ":="):
		return name, errors.New("unknown key; a colon and a space go between a key and its value")
	case name != "" && strings.Trim(name, "0123456789") == "":
		return name, errors.New("unknown key; between braces a comma ends a value, so write decimals with a point, and thousands with no separator")
	case dotted && k.child(first) != nil:
		return first, fmt.Errorf("unknown key; in a file, nest it under %s: instead of using dots", first)
	}
	near = problem.Nearest(name, k.childNames())
	cutShort := strings.HasPrefix(near, name)
	if home := root.home(name); home != "" && !cutShort {
		return name, fmt.Errorf("unknown key here; it belongs %s", home)
	}
	if near != "" {
		return near, fmt.Errorf("unknown key; did you mean %s?", near)
	}
	if far := problem.Nearest(name, root.allNames()); far != "" {
		return name, fmt.Errorf("unknown key; did you mean %s, which belongs %s?", far, root.home(far))
	}
	return name, fmt.Errorf("unknown key; %s", problem.Hint(name, k.childNames()))
}

// misplaced adds to the error about a group's name where the key of that name belongs, if there is one.
func (k *Key) misplaced(name string, err error) error {
	if home := k.home(name); home != "" {
		return fmt.Errorf("%w. The key %s belongs %s", err, name, home)
	}
	return err
}

// home says where the keys of a name are written, as in "under rlc". It is "" if there are none.
func (k *Key) home(name string) string {
	var places []string
	k.walk(nil, func(section Path, c *Key) {
		switch {
		case !same(c.Name, name):
		case len(section) == 0:
			places = append(places, "at the top level")
		default:
			places = append(places, "under "+section.String())
		}
	})
	for _, guest := range k.Guests {
		if same(guest.Name, name) && places == nil {
			return guest.Home
		}
	}
	if places == nil {
		return ""
	}
	return alternatives(places)
}

// Guest is a key that a file may have beside the declared ones, or that belongs in another kind of file.
type Guest struct {
	Name string
	Home string // completes "it belongs"
}

// GuestsAt makes guests of a Section's keys, for another declaration.
func (k *Key) GuestsAt(home string) []Guest {
	var guests []Guest
	k.walk(nil, func(section Path, c *Key) {
		guests = append(guests, Guest{c.Name, fmt.Sprintf("%s, as %v", home, section.with(c.Name))})
	})
	return guests
}

func (k *Key) allNames() []string {
	var names []string
	k.walk(nil, func(_ Path, c *Key) { names = append(names, c.Name) })
	for _, guest := range k.Guests {
		names = append(names, guest.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// walk visits every key below a Section, with the path of the section that holds it.
func (k *Key) walk(at Path, visit func(section Path, c *Key)) {
	for _, c := range k.Keys {
		visit(at, c)
		c.walk(at.with(c.Name), visit)
		if c.Member != nil {
			c.Member.walk(at.with(c.Name).with(c.placeholder()), visit)
		}
	}
}
