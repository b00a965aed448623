package configs

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"netsim/internal/input/keys"
	"netsim/internal/lte/dai"
	"netsim/internal/mac"
	"netsim/traffic"
)

// format is the version of the file format. It rises when a file would change its meaning.
const format = 1

// declared returns the keys of a Scenario.
var declared = sync.OnceValue(func() *keys.Key {
	registries := map[string][]keys.Choice{}
	add := func(registry, name, doc string) {
		registries[registry] = append(registries[registry], keys.Choice{Name: name, Doc: doc})
	}
	for _, s := range mac.Schedulers {
		add("schedulers", s.Name, s.Doc)
	}
	for _, m := range traffic.Models() {
		add("traffic", m.Name, m.Doc)
	}
	add("codebooks", fixedCodebook, "No DAI: a place for every configured carrier and subframe.")
	for _, s := range dai.All {
		add("codebooks", s.Name, s.Doc)
	}
	root := keys.Declare(reflect.TypeFor[Scenario](), registries)
	for _, name := range []string{"extends", "format"} {
		root.Guests = append(root.Guests, keys.Guest{Name: name, Home: "at the top level of a scenario file"})
	}
	for _, name := range []string{"base", "replications", "sweep", "variants", "baseline", "metrics", "precision", "capacity", "utilisation"} {
		root.Guests = append(root.Guests, keys.Guest{Name: name, Home: "at the top level of a study, which netsim sweep runs"})
	}
	traces := root.Lookup("trace").Choices
	for i := range traces {
		traces[i].Doc = traceDoc(traces[i].Name)
	}
	return root
})

func traceDoc(name string) string {
	return map[string]string{
		"dl":       "Downlink assignments, real and false, and what became of each codeword.",
		"harq_ack": "HARQ-ACK feedback as the eNB expected it and as the UE sent it, and the ACKs that were misread.",
		"ul":       "Uplink grants, PHICH readings, and each PUSCH that was sent or awaited.",
		"rlc":      "RLC retransmissions, skipped PDUs, dropped bytes, link failures and the ends of flows.",
		"all":      "All of these.",
	}[name]
}

// Choice is a name that a scenario may use, and a line about it.
type Choice = keys.Choice

// Choices lists the values of a key that has a fixed set of them, such as "scheduler" or
// "ues.NAME.dl.model". For any other it returns nil.
func Choices(key string) []Choice {
	if k := declared().Lookup(key); k != nil {
		return slices.Clone(k.Choices)
	}
	return nil
}

const fixedCodebook = "fixed"

// YAML writes the scenario with every key, except a ue_address that is not set. Loading the result gives an equal scenario, and equal
// scenarios give equal bytes.
func (s *Scenario) YAML() []byte {
	resolved := *s
	resolved.Layout.Neighbours = s.neighbours()
	return append(fmt.Appendf(nil, "format: %d\n", format), declared().YAML(&resolved)...)
}

// Schema returns the JSON Schema of a scenario file, for editors.
func Schema() []byte {
	schema := declared().Schema()
	schema["$schema"] = "http://json-schema.org/draft-07/schema#"
	schema["title"] = "netsim scenario"
	properties := schema["properties"].(keys.Schema)
	properties["extends"] = keys.Schema{"type": "string", "examples": presetNames(), "description": "A file, relative to this one, or a preset to start from."}
	properties["format"] = keys.Schema{"const": format, "description": "Version of the file format."}
	text, err := json.MarshalIndent(schema, "", "  ")
	if err != nil {
		panic(err) // it holds only maps, text and finite numbers
	}
	return append(text, '\n')
}
