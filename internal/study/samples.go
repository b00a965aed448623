package study

import (
	"cmp"
	"math"
	"slices"

	"netsim/internal/results/table"
)

// A comparison has every group that a metric of the study names. So that it stays small, it has at
// most so many of the others, and at most so many times its points.
const (
	mostComparedGroups = 20
	mostGroupPoints    = 20_000
)

// samples holds the value of each metric in each replication of each point, NaN where there is none.
type samples struct {
	names  []string
	counts []bool      // by metric, whether it counts events
	values [][]float64 // by metric, then by point and replication
	starts []int       // where each point's values start, and where the last one's end
	places map[string]int
}

func newSamples(byPoint [][]outcome) *samples {
	s := &samples{starts: []int{0}, places: map[string]int{}}
	for point, outcomes := range byPoint {
		s.starts = append(s.starts, s.starts[point]+len(outcomes))
	}
	return s
}

// metric returns a metric's place, and adds it if it is new.
func (s *samples) metric(name string, count bool) int {
	place, known := s.places[name]
	if !known {
		place = len(s.names)
		s.places[name] = place
		s.names = append(s.names, name)
		s.counts = append(s.counts, count)
		s.values = append(s.values, slices.Repeat([]float64{math.NaN()}, s.starts[len(s.starts)-1]))
	}
	return place
}

func (s *samples) set(metric int, t task, value float64) {
	s.at(metric, t.point)[t.replication-1] = value
}

// at returns a point's values by replication.
func (s *samples) at(metric, point int) []float64 {
	return s.values[metric][s.starts[point]:s.starts[point+1]]
}

// named is at for a metric's name. It returns nil if no run has that metric.
func (s *samples) named(name string, point int) []float64 {
	if metric, known := s.places[name]; known {
		return s.at(metric, point)
	}
	return nil
}

// readSamples gathers the metrics of the finished runs, given the path of their merged summary.
func (r *Report) readSamples(byPoint [][]outcome, summary string) (*samples, error) {
	s := newSamples(byPoint)
	if err := s.addSummaries(summary, r.runs); err != nil {
		return nil, err
	}
	if u := r.design.Utilisation; u != nil {
		metric := s.metric(LoadMetric, false)
		for _, run := range r.runs {
			s.set(metric, run.task, u.Load.number(run.load))
		}
	}
	return s, s.addGroups(r.folder, r.runs)
}

func (s *samples) addSummaries(summary string, runs []*run) error {
	return table.With(summary, func(source *table.Source) error {
		columns, err := source.Columns()
		own := slices.IndexFunc(columns, func(c table.Column) bool { return c.Name == "run" }) + 1
		positions := map[int]int{} // of each metric's column
		for i := own; i < len(columns); i++ {
			if isMetric(columns[i]) {
				positions[s.metric(columns[i].Name, isCount(columns[i]))] = i
			}
		}
		return cmp.Or(err, source.Rows(func(row table.Object) error {
			for metric, position := range positions {
				s.set(metric, runs[0].task, table.Number(row[position].Value))
			}
			runs = runs[1:]
			return nil
		}))
	})
}

func (s *samples) addGroups(f *Folder, runs []*run) error {
	compared := map[string]bool{}
	for _, metric := range slices.Concat(f.Plan.Metrics, f.Plan.decisive()) {
		if owner, _ := SplitMetric(metric); owner != "" {
			compared[owner] = true
		}
	}
	most := len(compared) + min(mostComparedGroups, mostGroupPoints/f.Plan.Points())
	for _, run := range runs {
		err := eachGroupMetric(f.runDir(run), func(owner string, c table.Column, value any) {
			if len(compared) < most {
				compared[owner] = true
			}
			if compared[owner] {
				s.set(s.metric(joinMetric(owner, c.Name), isCount(c)), run.task, table.Number(value))
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// largest returns a metric's largest value, or NaN if it has none.
func (s *samples) largest(name string) float64 {
	metric, known := s.places[name]
	if !known {
		return math.NaN()
	}
	return slices.MaxFunc(s.values[metric], cmp.Compare) // which puts NaN below every number
}
