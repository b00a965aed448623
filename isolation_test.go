package netsim_test

import (
	"go/types"
	"os/exec"
	"strings"
	"testing"
)

func TestEntitiesDoNotDependOnTheScenario(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "./entities/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range strings.Fields(string(out)) {
		if within(p, "configs", "metrics", "traffic", "internal/network") {
			t.Errorf("the entities depend on %s", p)
		}
	}
}

// An entity has only what its exported functions are handed, and what the compiler lets it get from that. The truth,
// the error rates and the other side's face all hang from air.Cell, so it is enough that this cannot be reached.
func TestEntitiesCannotReachTheTruth(t *testing.T) {
	all := packages(t)
	for entity, faces := range map[string][2]string{"netsim/entities/enb": {"ENBSide", "UESide"}, "netsim/entities/ue": {"UESide", "ENBSide"}} {
		reached := reach{}
		for _, o := range exported(typeCheck(t, entity, all[entity]).Package) {
			reached.add(o.Type())
		}
		own, other := "netsim/internal/air."+faces[0], "netsim/internal/air."+faces[1]
		if !reached[own] {
			t.Errorf("%s does not reach %s", entity, own)
		}
		for name := range reached {
			if name == other || name == "netsim/internal/air.Cell" || strings.HasPrefix(name, "netsim/internal/radio") {
				t.Errorf("%s can reach %s", entity, name)
			}
		}
	}
}

// reach is a set of named types.
type reach map[string]bool

// add takes in a type, and all that its exported fields and methods lead to.
func (r reach) add(t types.Type) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if r[t.String()] {
			return
		}
		r[t.String()] = true
		r.add(t.Underlying())
		for m := range t.Methods() {
			if m.Exported() {
				r.add(m.Type())
			}
		}
	case *types.Struct:
		for f := range t.Fields() {
			if f.Exported() || f.Embedded() {
				r.add(f.Type())
			}
		}
	case *types.Interface:
		for m := range t.Methods() {
			r.add(m.Type())
		}
	case *types.Signature:
		r.add(t.Params())
		r.add(t.Results())
	case *types.Tuple:
		for v := range t.Variables() {
			r.add(v.Type())
		}
	case interface{ Elem() types.Type }: // a pointer, array, slice, map or channel
		r.add(t.Elem())
	}
}
