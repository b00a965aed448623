package keys

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"netsim/configs"
	"netsim/internal/input/keys"
	"netsim/internal/results/table"
	"netsim/internal/simtest"
)

const (
	preset = "saturated"
	base   = "warmup=0ms duration=150ms ues.busy.count=4 ues.busy.sinr_db=12 ues.busy.dl.sdu_size=40 ues.busy.ul.sdu_size=40 "
)

// leaves returns every key that holds a value, with busy for a group and 1 for an SCell.
func leaves() map[string]*keys.Key {
	found := map[string]*keys.Key{}
	var walk func(k *keys.Key, path string)
	walk = func(k *keys.Key, path string) {
		switch k.Kind {
		case keys.Named:
			walk(k.Member, path+"busy.")
		case keys.Numbered:
			walk(k.Member, path+"1.")
		case keys.Section:
			for _, child := range k.Keys {
				walk(child, path+child.Name+".")
			}
		default:
			found[strings.TrimSuffix(path, ".")] = k
		}
	}
	walk(keys.Declare(reflect.TypeFor[configs.Scenario](), nil), "")
	return found
}

// others checks the keys that are not meant to change what is simulated.
var others = map[string]func(t *testing.T, key, direction string){
	"name": func(t *testing.T, _, _ string) {
		if name := simtest.Summary(t, preset, strings.Fields(base+"name=mine")...).Name; name != "mine" {
			t.Errorf("the summary's name is %q", name)
		}
	},
	"results.interval": func(t *testing.T, key, _ string) {
		if rows := simtest.Run(t, preset, strings.Fields(base+key+"=10ms")...).Table("timeseries"); len(rows) != 15 {
			t.Errorf("%d intervals of 10 ms in 150 ms", len(rows))
		}
	},
	"trace": checkTraces,
	"ues.busy.DIR.file_sha256": func(t *testing.T, key, direction string) {
		sets := strings.Fields(strings.ReplaceAll(replay, "DIR", direction) + key + "=" + strings.Repeat("a", 64))
		if _, err := configs.Load(preset, sets...); err == nil || !strings.Contains(err.Error(), "SHA-256") {
			t.Errorf("a wrong checksum gives %v", err)
		}
	},
}

func checkTraces(t *testing.T, key, _ string) {
	untraced := outcome(t, base+rlcLoss)
	for _, c := range configs.Choices(key) {
		r := simtest.Run(t, preset, strings.Fields(base+rlcLoss+key+"="+c.Name)...)
		for _, other := range configs.Choices(key) {
			_, err := os.Stat(filepath.Join(r.Dir, "trace_"+other.Name+".arrow"))
			if want := other.Name != "all" && (c == other || c.Name == "all"); (err == nil) != want {
				t.Errorf("trace=%s: table %s wanted: %v; %v", c.Name, other.Name, want, err)
			} else if want && len(r.Table("trace_"+other.Name)) == 0 {
				t.Errorf("trace=%s: table %s is empty", c.Name, other.Name)
			}
		}
		if figures(r.Summary) != untraced {
			t.Errorf("trace=%s changes the results", c.Name)
		}
	}
}

func TestEveryKeyChangesAResult(t *testing.T) {
	declared, used := leaves(), map[string]bool{}
	for _, key := range slices.Sorted(maps.Keys(declared)) {
		name, direction := key, ""
		if parts := strings.Split(key, "."); parts[0] == "ues" && len(parts) == 4 {
			direction, parts[2] = parts[2], "DIR"
			name = strings.Join(parts, ".")
		}
		used[name] = true
		t.Run(key, func(t *testing.T) {
			if c, ok := changes[name]; ok {
				c.scene = strings.ReplaceAll(c.scene, "DIR", direction)
				c.check(t, key, declared[key])
			} else if others[name] != nil {
				others[name](t, key, direction)
			} else {
				t.Error("this key has no case; add a scene in which it matters to cases_test.go")
			}
		})
	}
	for name := range changes {
		if !used[name] {
			t.Errorf("there is a case for %s, which is not a key", name)
		}
	}
}

func (c change) check(t *testing.T, key string, k *keys.Key) {
	values, seen := strings.Fields(c.values), map[string]string{}
	if len(values) > 0 {
		seen[outcome(t, base+c.scene)] = "the scene's value"
	}
	for _, choice := range configs.Choices(key) {
		if !slices.Contains(strings.Fields(c.alike), choice.Name) {
			values = append(values, choice.Name)
		}
	}
	if k.Kind == keys.Bool {
		values = []string{"false", "true"}
	}
	if len(seen)+len(values) < 2 {
		t.Fatal("the case has nothing to compare")
	}
	for _, value := range values {
		sets := base + c.scene + " " + key + "=" + value
		got := outcome(t, sets)
		if same, ok := seen[got]; ok {
			t.Errorf("%s gives the same results as %s with: %s", value, same, sets)
		}
		seen[got] = value
		for _, w := range simtest.Load(t, preset, strings.Fields(sets)...).Warnings() {
			if strings.HasPrefix(w, key+":") && strings.Contains(w, "has no effect") {
				t.Errorf("a key that matters draws the warning %q", w)
			}
		}
	}
}

func outcome(t *testing.T, sets string) string {
	t.Helper()
	return figures(simtest.Summary(t, preset, strings.Fields(sets)...))
}

// figures leaves out the columns that only repeat the scenario.
func figures(summary any) string {
	echoes := []string{"name", "seed", "duration_s", "cells", "carriers", "ues", "csi_period_ms", "pucch_prbs"}
	return fmt.Sprint(slices.DeleteFunc(table.JSON(summary), func(c table.Cell) bool { return slices.Contains(echoes, c.Name) }))
}
