package main

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"netsim/configs"
	"netsim/internal/study"
)

func newList() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "list",
		Short:   "List the presets, studies, schedulers, codebooks, traffic models and traces",
		Example: "  netsim list\n  netsim list --json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !asJSON {
				return printCatalogue(cmd.OutOrStdout())
			}
			byName := map[string][]configs.Choice{}
			for _, c := range catalogue() {
				byName[c.name] = c.choices
			}
			return printJSON(cmd.OutOrStdout(), byName)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

type catalogueSection struct {
	name, title string
	choices     []configs.Choice
}

func catalogue() []catalogueSection {
	return []catalogueSection{
		{"presets", "Presets (netsim run NAME)", configs.Presets()},
		{"studies", "Studies (netsim sweep NAME; netsim config NAME prints one to change)", study.Presets()},
		{"schedulers", "Schedulers (scheduler)", configs.Choices("scheduler")},
		{"codebooks", "Codebooks (harq_ack.codebook)", configs.Choices("harq_ack.codebook")},
		{"traffic_models", "Traffic models (ues.NAME.dl.model and ul.model)", configs.Choices("ues.NAME.dl.model")},
		{"traces", "Traces (trace)", configs.Choices("trace")},
	}
}

func printCatalogue(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for i, section := range catalogue() {
		if i > 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintln(w, section.title)
		for _, c := range section.choices {
			fmt.Fprintf(w, "  %s\t%s\n", c.Name, c.Doc)
		}
	}
	return w.Flush()
}
