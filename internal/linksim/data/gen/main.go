// Gen writes the tables of internal/radio/bler into the folder named by its argument.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"netsim/internal/linksim/data"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "gen:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 1 {
		return errors.New("usage: gen FOLDER")
	}
	if err := os.WriteFile(filepath.Join(args[0], "information.csv"), []byte(data.InformationTable()), 0o644); err != nil {
		return err
	}
	waterfalls, err := data.WaterfallTable()
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(args[0], "waterfalls.csv"), []byte(waterfalls), 0o644)
}
