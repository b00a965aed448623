package slurm

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Work is what a sweep has left to do.
type Work struct {
	Plan        string  // changes whenever the study does
	Units       []int   // the pieces left. Of n shards, shard u mod n has unit u
	UnitSeconds float64 // the estimated CPU time of one
	Divisible   bool    // a unit has several runs that can go on at once
}

const (
	// taskTime is long enough to be worth an allocation, and short enough to fit between larger jobs.
	taskTime = 5 * time.Minute
	// timeMargin keeps a task within its time limit on a slow node, or if the estimate is low.
	timeMargin = 4
	// mostTasks bounds an array unless the user asks for more.
	mostTasks = 1000
)

// tasksWanted returns how many tasks the work is worth, if each does so many runs at a time.
// A timeLimit of 0 is none.
func (w Work) tasksWanted(jobs int, timeLimit time.Duration) int {
	each := taskTime
	if timeLimit > 0 {
		each = min(each, timeLimit/timeMargin)
	}
	seconds := w.UnitSeconds * float64(len(w.Units)) / float64(jobs)
	return int(min(max(math.Ceil(seconds/each.Seconds()), 1), mostTasks))
}

// tasksKeptBusy returns the most tasks that all have work for their CPUs.
func (w Work) tasksKeptBusy(jobs int) int {
	if w.Divisible {
		return len(w.Units)
	}
	return (len(w.Units) + jobs - 1) / jobs
}

// array is work dealt out to tasks.
type array struct {
	shards  int   // into which the whole sweep is split
	indices []int // the shards that have work, rising from 0
	largest int   // the most units that one of them has
}

func split(units []int, shards int) array {
	a := array{shards: shards}
	load := map[int]int{}
	for _, unit := range units {
		load[unit%shards]++
		a.largest = max(a.largest, load[unit%shards])
	}
	a.indices = slices.Sorted(maps.Keys(load))
	return a
}

// splitEvenly deals the units to at most so many tasks. What a lost task leaves is every nth unit,
// which a count with a factor of n would heap on few tasks, so a few smaller counts are tried too.
func splitEvenly(units []int, tasks int) array {
	const tries = 8
	best := split(units, tasks)
	for shards := tasks - 1; shards > max(tasks-tries, 0); shards-- {
		if a := split(units, shards); a.largest < best.largest {
			best = a
		}
	}
	return best
}

// seconds estimates how long the array's longest task takes.
func (a array) seconds(w Work, jobs int) float64 {
	turns := float64(a.largest) / float64(jobs)
	if !w.Divisible {
		turns = math.Ceil(turns)
	}
	return turns * w.UnitSeconds
}

// ranges writes the indices as in 0-3,7.
func (a array) ranges() string {
	var parts []string
	for i := 0; i < len(a.indices); i++ {
		first := a.indices[i]
		for i+1 < len(a.indices) && a.indices[i+1] == a.indices[i]+1 {
			i++
		}
		if a.indices[i] == first {
			parts = append(parts, strconv.Itoa(first))
		} else {
			parts = append(parts, fmt.Sprintf("%d-%d", first, a.indices[i]))
		}
	}
	return strings.Join(parts, ",")
}
