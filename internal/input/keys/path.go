package keys

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Path names a key from the root, as in {"ues", "heavy", "count"}.
type Path []string

// String joins the path with dots. A name that would be misread is quoted.
func (p Path) String() string {
	names := make([]string, len(p))
	for i, name := range p {
		if name == "" || name != strings.TrimSpace(name) || strings.ContainsAny(name, `.="'`) {
			name = strconv.Quote(name)
		}
		names[i] = name
	}
	return strings.Join(names, ".")
}

func (p Path) with(name string) Path { return append(p[:len(p):len(p)], name) }

// Within reports whether p is the other path or lies below it.
func (p Path) Within(other Path) bool {
	return len(p) >= len(other) && slices.Equal(p[:len(other)], other)
}

// cutQuoted splits off the quoted name that text starts with, if it does.
func cutQuoted(text string) (name, rest string, ok bool) {
	if after, single := strings.CutPrefix(text, "'"); single {
		return strings.Cut(after, "'")
	}
	quoted, err := strconv.QuotedPrefix(text)
	if err != nil || text[0] != '"' {
		return "", "", false
	}
	name, err = strconv.Unquote(quoted)
	return name, text[len(quoted):], err == nil
}

// cutName splits a dotted path after its first name. The rest is empty or starts with a dot.
func cutName(dotted string) (name, rest string) {
	if name, rest, ok := cutQuoted(dotted); ok && (rest == "" || rest[0] == '.') {
		return name, rest
	}
	name, _, _ = strings.Cut(dotted, ".")
	return strings.TrimSpace(name), dotted[len(name):]
}

// target is where a dotted path leads.
type target struct {
	path  Path
	key   *Key
	value reflect.Value

	// If the path goes through a member of a Named key that does not exist: its path, and those that do.
	missing  Path
	existing []string
}

// resolve follows a dotted path, as it was typed, from a key. After an error the
// target's path is the one that was probably meant.
func (k *Key) resolve(v reflect.Value, dotted string) (target, error) {
	t := target{key: k, value: v}
	for dotted = "." + dotted; dotted != ""; {
		name, rest := cutName(dotted[1:])
		switch t.key.Kind {
		case Section:
			c := t.key.child(name)
			if c == nil {
				near, err := t.key.unknown(name, k)
				t.path = t.path.with(near)
				return t, err
			}
			t.path, t.key, t.value = t.path.with(c.Name), c, t.value.Field(c.field)
		case Named, Numbered:
			if t.key.Kind == Named {
				name, rest = t.key.cutMember(t.value, dotted[1:])
			}
			name, err := t.key.memberName(name)
			if err != nil {
				return t, err
			}
			m, exists := t.key.member(t.value, name)
			if t.path = t.path.with(name); !exists && t.key.Kind == Named {
				t.missing, t.existing = t.path, t.key.memberNames(t.value)
			}
			t.key, t.value = t.key.Member, m
		default:
			return t, fmt.Errorf("%v has no keys below it; it takes %s", t.path, t.key.allowed())
		}
		dotted = rest
	}
	return t, nil
}

// cutMember is cutName for free-text names, which may hold dots. It prefers a quoted name, then
// the longest existing one, then the shortest that valid keys follow.
func (k *Key) cutMember(v reflect.Value, dotted string) (name, rest string) {
	if _, _, quoted := cutQuoted(dotted); quoted {
		return cutName(dotted)
	}
	blank := reflect.New(v.Type().Elem()).Elem()
	valid := func(rest string) bool {
		if rest == "" {
			return true
		}
		_, err := k.Member.resolve(blank, rest[1:])
		return err == nil
	}
	best := -1
	for _, known := range k.memberNames(v) {
		n := len(known)
		if n > len(dotted) || !strings.EqualFold(known, dotted[:n]) || n < len(dotted) && dotted[n] != '.' {
			continue
		}
		rank := n
		if known == dotted[:n] {
			rank += maxName
		}
		if valid(dotted[n:]) {
			rank += 2 * maxName
			if n < len(dotted) { // a.count is a's count, even beside a group "a.count"
				rank += 2 * maxName
			}
		}
		if rank > best {
			best, name, rest = rank, known, dotted[n:]
		}
	}
	if best >= 0 {
		return name, rest
	}
	for i := range min(len(dotted), maxName+1) {
		if dotted[i] == '.' && valid(dotted[i:]) {
			return dotted[:i], dotted[i:]
		}
	}
	return cutName(dotted)
}

// placeholder stands for any member in a path.
func (k *Key) placeholder() string {
	if k.Kind == Named {
		return "NAME"
	}
	return "N"
}
