package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"netsim/configs"
	"netsim/internal/input/yamltree"
	"netsim/internal/study"
)

func newConfig() *cobra.Command {
	var sets []string
	cmd := &cobra.Command{
		Use:   "config [SCENARIO]",
		Short: "Check a scenario and print it with every key",
		Long: "Check a scenario and print it with every key. SCENARIO is a YAML or JSON file, a preset, or - for standard input.\n" +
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
			s, err := loadScenario(cmd, name, sets)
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

func loadScenario(cmd *cobra.Command, name string, sets []string) (*configs.Scenario, error) {
	if _, ok := study.Preset(name); ok {
		return nil, badInput(fmt.Errorf("%s is a study, not a scenario; netsim sweep %[1]s runs it, and netsim config %[1]s with no options prints it", name))
	}
	s, err := readScenario(cmd, name, sets)
	if err == nil && name != "-" {
		nameAfterFile(s, name, sets)
	}
	return s, badInput(otherKind(err, "this looks like a study, not a scenario; netsim sweep runs those", "base", "sweep", "variants", "capacity", "utilisation"))
}

func readScenario(cmd *cobra.Command, name string, sets []string) (*configs.Scenario, error) {
	if name != "-" {
		return configs.Load(name, sets...)
	}
	data, err := readInput(cmd)
	if err != nil {
		return nil, fmt.Errorf("cannot read standard input: %w", err)
	}
	// This is what a pipe gives when the command before it has failed. The defaults would pass for its scenario.
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, errors.New("standard input is empty; send it a scenario in YAML or JSON")
	}
	return configs.Parse("standard input", data, sets...)
}

// readInput reads standard input, up to a byte more than a scenario may have. It ends at an
// interrupt, which a read from a terminal does not.
func readInput(cmd *cobra.Command) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = io.ReadAll(io.LimitReader(cmd.InOrStdin(), yamltree.MaxBytes+1))
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-cmd.Context().Done():
		return nil, cmd.Context().Err()
	}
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
