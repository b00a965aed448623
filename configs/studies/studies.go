// Package studies holds the studies that are built into netsim.
package studies

import "embed"

// Files has NAME.yaml for each study. The comment on a file's first line describes it.
//
//go:embed *.yaml
var Files embed.FS
