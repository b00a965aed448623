package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"netsim"
)

func newVersion() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "version",
		Short: "Print the versions of the program, the model and the result format",
		Long: "Print the versions of the program, the model and the result format.\n\n" +
			"Two programs with the same model version give the same numbers for the same scenario and seed.",
		Example: "  netsim version\n  netsim version --json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if asJSON {
				return printJSON(cmd.OutOrStdout(), map[string]any{
					"version": netsim.Version(), "model_version": netsim.ModelVersion, "format_version": netsim.FormatVersion,
				})
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "netsim %s (model %d, result format %d)\n",
				netsim.Version(), netsim.ModelVersion, netsim.FormatVersion)
			return err
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}
