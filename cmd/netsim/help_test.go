package main

import (
	"cmp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestEveryCommandHasExamplesThatParse(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for line := range strings.Lines(cmd.Example) {
			line, _, _ = strings.Cut(line, ">")
			if _, piped, found := strings.Cut(line, "| "); found && strings.HasPrefix(piped, "netsim ") {
				line = piped
			}
			example, args, err := newRoot().Find(strings.Fields(line)[1:])
			if err == nil {
				err = cmp.Or(example.ParseFlags(args), example.ValidateArgs(example.Flags().Args()),
					example.ValidateRequiredFlags(), example.ValidateFlagGroups())
			}
			if err != nil {
				t.Errorf("%s: %v", line, err)
			}
		}
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(newRoot())
}
