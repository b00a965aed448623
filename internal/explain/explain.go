// Package explain tells one UE's story as a ladder: what each side sent, what the other made of
// it, and where their beliefs parted. It reads a run's traces, or replays the run to get them.
package explain

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"netsim/internal/results/outdir"
)

// ErrInput marks a folder or a question that has no answer.
var ErrInput = errors.New("cannot explain")

func refuse(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrInput, fmt.Errorf(format, args...))
}

// Unset is the value of a Question's UE, From or To that was left out.
const Unset = -1

// Question asks for a UE's story or, with a Cause, for episodes of that root cause.
type Question struct {
	UE        int64
	From, To  int64  // subframes from the start of the warm-up; both are included
	Direction string // "dl", "ul", or "" for both
	Cause     string
	Episodes  int
	EveryDCI  bool // like DCIs of one subframe are not joined

	// Progress, if set, is called now and then during a replay.
	Progress func(done, total time.Duration)
}

func (q *Question) wants(direction string) bool { return q.Direction == "" || q.Direction == direction }

// defaultLength is that of a story with one end left open.
const defaultLength = 20

// Answer writes the answer to a question about the run in dir.
func Answer(ctx context.Context, w io.Writer, dir string, q Question) error {
	if !slices.Contains([]string{"", "dl", "ul"}, q.Direction) {
		return refuse("the direction is dl or ul, not %q", q.Direction)
	}
	outdir.RemoveAbandoned(os.TempDir()) // the replays of commands that were killed
	r, err := openRun(dir)
	if err != nil {
		return err
	}
	if _, known := r.ues[q.UE]; !known && q.UE != Unset {
		return refuse("the run has no UE %d; its %d UEs are numbered from 0, as in ues.arrow", q.UE, len(r.ues))
	}
	if q.Cause == "" && q.From == Unset && q.To != Unset {
		q.From = max(0, q.To-defaultLength+1)
	} else if q.From == Unset {
		q.From = r.measured.from
	}
	if q.Cause == "" && q.To == Unset {
		q.To = q.From + defaultLength - 1
	} else if q.To == Unset {
		q.To = max(q.From, r.measured.to)
	}
	switch {
	case q.From > q.To:
		return refuse("the stretch ends at %d ms, before its start at %d ms", q.To, q.From)
	case q.From > r.measured.to:
		return refuse("the run ended at %d ms, warm-up included", r.measured.to+1)
	}
	q.To = min(q.To, r.measured.to)
	if q.Cause != "" {
		return r.episodes(ctx, w, &q)
	}
	return r.story(ctx, w, &q)
}

func (r *run) story(ctx context.Context, w io.Writer, q *Question) error {
	asked := stretch{q.From, q.To}
	return r.withTraces(ctx, q, asked, func(dir, origin string) error {
		s := &story{ue: q.UE, cell: r.ues[q.UE].cell, stretch: asked}
		if err := read(dir, s); err != nil {
			return err
		}
		if !hasReports(dir) {
			origin += ", which lacks SRs, CSI and RLC status reports"
		} else if err := s.readReports(dir, q); err != nil {
			return err
		}
		fmt.Fprintf(w, "%s, %d to %d ms, from %s\n\n", r.name(q.UE), q.From, q.To, origin)
		s.keep(q.wants("dl"), q.wants("ul"))
		if rungs := s.rungs(q.EveryDCI); len(rungs) > 0 {
			return draw(w, q.UE, rungs)
		}
		_, err := fmt.Fprintln(w, "It had no grant, HARQ-ACK, report or PUSCH in that time. flows.arrow says when it had traffic.")
		return err
	})
}
