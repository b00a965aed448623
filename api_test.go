package netsim_test

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"
	"testing"
)

// exported returns what a package exports, by Name or Type.Member.
func exported(p *types.Package) map[string]types.Object {
	objects := map[string]types.Object{}
	for _, name := range p.Scope().Names() {
		if o := p.Scope().Lookup(name); o.Exported() {
			objects[name] = o
			for _, m := range members(o) {
				objects[name+"."+m.Name()] = m
			}
		}
	}
	return objects
}

func TestExportedNames(t *testing.T) {
	var text strings.Builder
	all := packages(t)
	for _, importPath := range slices.Sorted(maps.Keys(all)) {
		if p := all[importPath]; strings.Contains(importPath, "/internal/") || p.IsCommand() || len(p.GoFiles) == 0 {
			continue
		}
		checked := typeCheck(t, importPath, all[importPath])
		objects, short := exported(checked.Package), (*types.Package).Name
		for _, name := range slices.Sorted(maps.Keys(objects)) {
			kind := types.TypeString(objects[name].Type(), short)
			if o, ok := objects[name].(*types.TypeName); ok && o.IsAlias() {
				kind = "= " + types.TypeString(types.Unalias(o.Type()), short)
			} else if ok {
				kind, _, _ = strings.Cut(types.TypeString(o.Type().Underlying(), short), "{")
			}
			fmt.Fprintf(&text, "%s.%s %s\n", importPath, name, kind)
		}
	}
	golden(t, "api.txt", text.String(), "Other modules can use these names: see that each new one is needed")
}
