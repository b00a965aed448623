package main

import (
	"github.com/spf13/cobra"

	"netsim/configs"
)

func newSchema() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of scenario files",
		Long: "Print the JSON Schema of scenario files. Editors with a YAML language server complete and check\n" +
			"a file whose first line is\n\n  # yaml-language-server: $schema=scenario.schema.json",
		Example: "  netsim schema > scenario.schema.json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := cmd.OutOrStdout().Write(configs.Schema())
			return err
		},
	}
}
