package main

import (
	"strconv"

	"github.com/spf13/cobra"

	"netsim/internal/input/quantity"
)

// shareFlag is a probability or a share, in any form that a scenario takes: 0.01, 1% or 2^-16.
type shareFlag float64

func declareShare(cmd *cobra.Command, to *float64, name string, value float64, usage string) {
	*to = value
	cmd.Flags().Var((*shareFlag)(to), name, usage)
}

func (f *shareFlag) Set(text string) error {
	value, err := quantity.Float(text, "%")
	*f = shareFlag(value)
	return err
}

func (f *shareFlag) String() string { return strconv.FormatFloat(float64(*f), 'g', -1, 64) }
func (f *shareFlag) Type() string   { return "share" }
