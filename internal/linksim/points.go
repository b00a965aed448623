// Package link holds what the link-level simulations share. Its sub-packages simulate the
// data and control channels bit by bit and generate the error tables of internal/radio.
package link

import (
	"context"
	"fmt"
	"os"
	"runtime"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/sync/errgroup"
	"golang.org/x/term"
)

// Points calls point for 0 to n-1 on all cores and returns the first error, after which no
// further point starts. If standard error is a terminal it shows a bar with the time left.
//
// Results do not depend on the core count as long as each point derives its random stream
// from its index and writes only its own result.
func Points(title string, n int, point func(i int) error) error {
	bar := progressbar.NewOptions(n,
		progressbar.OptionSetDescription(title),
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSetVisibility(term.IsTerminal(int(os.Stderr.Fd()))),
		progressbar.OptionSetPredictTime(true),
		progressbar.OptionSetRenderBlankState(true),
		progressbar.OptionShowCount(),
		progressbar.OptionClearOnFinish(),
	)
	group, failed := errgroup.WithContext(context.Background())
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		group.Go(func() error {
			if failed.Err() != nil {
				return nil
			}
			if err := point(i); err != nil {
				return fmt.Errorf("%s: point %d: %w", title, i, err)
			}
			_ = bar.Add(1) // a terminal that went away is no reason to lose the results
			return nil
		})
	}
	return group.Wait()
}
