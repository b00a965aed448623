package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"netsim/configs"
	"netsim/internal/study"
)

func newConfig() *cobra.Command {
	var sets []string
	cmd := &cobra.Command{
		Use:   "config [SCENARIO]",
		Short: "Check a scenario and print it with every key",
		Long: "Check a scenario and print it with every key. SCENARIO is a YAML or JSON file, or a preset.\n" +
			"The output is itself a scenario file. Warnings go to standard error.\n\n" +
			"Given the name of a built-in study, it prints that study's file, to copy and change.",
		Example:           "  netsim config > my.yaml\n  netsim config eca-32 --set ues.heavy.count=8\n  netsim config study-dai > my-study.yaml",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeNames(configs.Presets, study.Presets),
		RunE: func(cmd *cobra.Command, args []string) error {
			name := cmp.Or(args...)
			if text, ok := study.Preset(name); ok && len(sets) == 0 {
				_, err := cmd.OutOrStdout().Write(text)
				return err
			}
			s, err := loadScenario(name, sets)
			if err != nil {
				return err
			}
			for _, warning := range s.Warnings() {
				fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
			}
			_, err = cmd.OutOrStdout().Write(s.YAML())
			return err
		},
	}
	declareSet(cmd, &sets, "a key", scenarioOf)
	return cmd
}

func loadScenario(name string, sets []string) (*configs.Scenario, error) {
	if _, ok := study.Preset(name); ok {
		return nil, badInput(fmt.Errorf("%s is a study, not a scenario; netsim sweep %[1]s runs it, and netsim config %[1]s with no options prints it", name))
	}
	s, err := configs.Load(name, sets...)
	return s, badInput(otherKind(err, "this looks like a study, not a scenario; netsim sweep runs those", "base", "sweep", "variants", "capacity"))
}

// otherKind explains the first unknown key that gives a file's kind away. The other problems stay.
func otherKind(err error, message string, keys ...string) error {
	if list, ok := errors.AsType[*configs.Error](err); ok {
		for i, p := range list.Problems {
			if p.Pos.Line > 0 && slices.Contains(keys, p.Key) && strings.HasPrefix(p.Message, "unknown key") {
				list.Problems[i].Message = "unknown key; " + message
				break
			}
		}
	}
	return err
}
