package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/rs/zerolog"
	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// console is standard error: log lines and, on a terminal, a progress bar below them.
type console struct {
	log      zerolog.Logger
	out      io.Writer
	terminal bool

	mu    sync.Mutex
	bar   *progressbar.ProgressBar
	drawn time.Time
}

func newConsole(cmd *cobra.Command) *console {
	c := &console{out: cmd.ErrOrStderr()}
	file, ok := c.out.(*os.File)
	c.terminal = ok && term.IsTerminal(int(file.Fd()))
	writer := zerolog.ConsoleWriter{Out: c, NoColor: !c.terminal, TimeFormat: time.TimeOnly}
	c.log = zerolog.New(writer).With().Timestamp().Logger()
	return c
}

// Write puts a log line where the bar was. The next progress draws the bar again.
func (c *console) Write(line []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		_ = c.bar.Clear()
	}
	return c.out.Write(line)
}

// progress shows the share done and the time left. The total may grow.
func (c *console) progress(unit string, done, total int64) {
	if !c.terminal || total == 0 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar == nil {
		c.bar = progressbar.NewOptions64(total+1, // a bar that has once been full would not move again
			progressbar.OptionSetWriter(c.out),
			progressbar.OptionSetWidth(30),
			progressbar.OptionSetPredictTime(true))
	}
	// The bar's own throttle would draw the description, and then leave out the share that follows it.
	if time.Since(c.drawn) < 100*time.Millisecond {
		return
	}
	c.drawn = time.Now()
	if c.bar.GetMax64() != total+1 {
		c.bar.ChangeMax64(total + 1)
	}
	c.bar.Describe(fmt.Sprintf("%d/%d %s", done, total, unit))
	_ = c.bar.Set64(done) // a bar that cannot be drawn is no reason to stop
}

// endProgress removes the bar.
func (c *console) endProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bar != nil {
		_ = c.bar.Clear()
		c.bar = nil
	}
}
