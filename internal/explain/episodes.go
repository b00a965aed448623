package explain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"netsim/internal/input/problem"
	"netsim/internal/report/scan"
)

// anchor is the first event of an episode that bears its cause.
type anchor struct {
	event
	back   int64        // how long before it the episode may have begun
	follow func(*story) // leaves only the episode's thread in a story
}

// MaxEpisodes bounds the work for each row of the traces.
const MaxEpisodes = 100

// tally is what causes.arrow has of one cause.
type tally struct {
	events   int64
	belowRLC bool // HARQ saw it, so RLC's events are only its sequels
}

// tally returns nil, having said so, if the cause never occurred.
func (r *run) tally(w io.Writer, q *Question) (*tally, error) {
	var direction, layer, cause string
	var n int64
	var known, seen []string
	t := new(tally)
	err := scan.Rows(arrow(r.dir, "causes"), scan.Into{"direction": &direction, "layer": &layer, "cause": &cause, "count": &n}, func() {
		if !slices.Contains(known, cause) {
			known = append(known, cause)
		}
		if n == 0 || !q.wants(direction) {
			return
		}
		if !slices.Contains(seen, cause) {
			seen = append(seen, cause)
		}
		if cause == q.Cause {
			t.belowRLC = t.belowRLC || layer == "harq" || layer == "unused-pusch"
			t.events += n
		}
	})
	switch {
	case err != nil:
		return nil, refuse("%w", err)
	case !slices.Contains(known, q.Cause):
		return nil, refuse("%s is not a root cause; %s", problem.Quote(q.Cause), problem.Hint(q.Cause, known))
	case t.events == 0 && q.From >= r.measured.from:
		_, err = fmt.Fprintf(w, "%s caused no retransmission or loss. These did: %s.\n", q.Cause, cmp.Or(strings.Join(seen, ", "), "none"))
		return nil, err
	}
	return t, nil
}

// episodes searches ever longer stretches, so that a replay goes little further than it must.
func (r *run) episodes(ctx context.Context, w io.Writer, q *Question) error {
	if q.Episodes < 1 || q.Episodes > MaxEpisodes {
		return refuse("ask for 1 to %d episodes, not %d", MaxEpisodes, q.Episodes)
	}
	t, err := r.tally(w, q)
	if t == nil {
		return err
	}
	// The first stretch suffices if an episode costs about four retransmissions.
	length := max(200, (r.measured.to-r.measured.from+1)/max(1, t.events/int64(4*q.Episodes)))
	var told []anchor
	for from := q.From; from <= q.To && len(told) < q.Episodes; length *= 4 {
		part := stretch{from, min(q.To, from+length-1)}
		if r.traced(from) {
			part.to = q.To
		}
		err := r.withTraces(ctx, q, part, func(dir, origin string) error {
			found, err := findAnchors(dir, q, part, told, !t.belowRLC)
			if err != nil {
				return refuse("%w", err)
			}
			before := len(told)
			told = found
			return r.tell(w, q, dir, origin, found[before:])
		})
		if err != nil {
			return err
		}
		from = part.to + 1
	}
	if len(told) == 0 {
		whose := ""
		if q.UE != Unset {
			whose = fmt.Sprintf(" for UE %d", q.UE)
		}
		_, err = fmt.Fprintf(w, "No episode of %s%s from %d to %d ms.\n", q.Cause, whose, q.From, q.To)
	}
	return err
}

func (r *run) tell(w io.Writer, q *Question, dir, origin string, anchors []anchor) error {
	var stories []*story
	for _, a := range anchors {
		stories = append(stories, &story{ue: a.ue, cell: a.cell, stretch: stretch{a.t - a.back, a.t + reach}, sequel: rlcReach})
	}
	if err := read(dir, stories...); err != nil {
		return err
	}
	for i, s := range stories {
		anchors[i].follow(s)
		fmt.Fprintf(w, "%s at %d ms: %s, from %s\n\n", q.Cause, anchors[i].t, r.name(s.ue), origin)
		if err := draw(w, s.ue, s.rungs(q.EveryDCI)); err != nil {
			return err
		}
		fmt.Fprintln(w)
	}
	return nil
}

// findAnchors adds the earliest episodes of a stretch to those told.
func findAnchors(dir string, q *Question, part stretch, told []anchor, inRLC bool) ([]anchor, error) {
	fresh := func(list []anchor, e *event) bool {
		return len(list) < q.Episodes && !slices.ContainsFunc(list, func(a anchor) bool { return a.ue == e.ue && e.t-a.t <= reach })
	}
	var tables [4][]anchor
	matches := func(table int, direction string, e *event) bool {
		return e.cause == q.Cause && part.has(e.t) && (q.UE == Unset || e.ue == q.UE) && q.wants(direction) &&
			fresh(slices.Concat(told, tables[table]), e)
	}
	err := errors.Join(
		eachFeedback(dir, func(f *feedback) {
			if e := f.event; matches(0, "dl", &e) {
				tables[0] = append(tables[0], anchor{e, reach, func(s *story) { s.followOccasion(e.t, e.cause) }})
			}
		}),
		eachCodeword(dir, func(w *codeword) {
			if matches(1, "dl", &w.event) {
				w := *w
				tables[1] = append(tables[1], anchor{w.event, reach, func(s *story) { s.followRepeat(&w) }})
			}
		}),
		eachUplink(dir, func(u *uplink) {
			if e, process := u.event, u.process; matches(2, "ul", &e) {
				tables[2] = append(tables[2], anchor{e, reach, func(s *story) { s.followProcess(e, process) }})
			}
		}),
		eachRLC(dir, func(r *rlcEvent) {
			if inRLC && matches(3, r.direction, &r.event) {
				r := *r
				tables[3] = append(tables[3], anchor{r.event, rlcReach, func(s *story) { s.followPDU(&r) }})
			}
		}))
	all := slices.Concat(tables[:]...)
	slices.SortStableFunc(all, func(a, b anchor) int { return cmp.Compare(a.t, b.t) })
	for _, a := range all {
		if fresh(told, &a.event) {
			told = append(told, a)
		}
	}
	return told, err
}
