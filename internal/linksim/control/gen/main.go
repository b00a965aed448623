// Command gen runs the control channels' link simulation and writes the tables of
// internal/radio/detect. Arguments name the tables to write; without any it writes all.
package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"netsim/internal/linksim"
	"netsim/internal/num/rng"
)

// table is one file. Each entry is measured on a random stream of its own.
type table struct {
	name    string
	entries []func(r *rng.Stream) (any, error)
	// finish, if set, may adjust the entries as a whole.
	finish func(entries []any)
}

func main() {
	out := flag.String("out", ".", "folder for the tables")
	flag.Parse()
	if err := run(*out, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "gen:", err)
		os.Exit(1)
	}
}

func run(folder string, names []string) error {
	chosen := tables()
	if len(names) > 0 {
		chosen = slices.DeleteFunc(chosen, func(t table) bool { return !slices.Contains(names, t.name) })
	}
	if len(chosen) < len(names) {
		return fmt.Errorf("not all of %v are tables", names)
	}
	for _, t := range chosen {
		start := time.Now()
		data, err := t.generate()
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(folder, t.name+".json"), data, 0o644); err != nil {
			return err
		}
		fmt.Fprintf(os.Stderr, "%s: %d entries in %v\n", t.name, len(t.entries), time.Since(start).Round(time.Second))
	}
	return nil
}

func (t table) measure(i int) (any, error) {
	r := rng.New(1, t.name, uint64(i))
	return t.entries[i](&r)
}

// generate returns a JSON array with an entry on each line.
func (t table) generate() ([]byte, error) {
	entries := make([]any, len(t.entries))
	err := link.Points(t.name, len(entries), func(i int) (err error) {
		entries[i], err = t.measure(i)
		return err
	})
	if err != nil {
		return nil, err
	}
	if t.finish != nil {
		t.finish(entries)
	}
	lines := make([][]byte, len(entries))
	for i, e := range entries {
		if lines[i], err = json.Marshal(e); err != nil {
			return nil, err
		}
	}
	return fmt.Appendf(nil, "[\n%s\n]\n", bytes.Join(lines, []byte(",\n"))), nil
}
