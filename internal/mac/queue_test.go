package mac

import (
	"math"
	"math/rand/v2"
	"testing"
)

const window = 100

// queueOf returns a queue whose members are numbered from 0.
func queueOf(members int) (*Queue[int], []*Service[int]) {
	q := NewQueue[int](window)
	var services []*Service[int]
	for i := range members {
		services = append(services, &Service[int]{UE: &i})
		q.Join(services[i])
	}
	return q, services
}

// After n intervals at a rate R the average is R(1 - a^n), and it then decays by a in each, in the queue or out of it.
func TestAverageFollowsTheClosedForm(t *testing.T) {
	const rate, served, a = 5000, 150, 1 - 1.0/window
	for _, pause := range []int64{0, 5, 16, 300} {
		q, ues := queueOf(3)
		for n := range int64(served) {
			q.Age(n + 1)
			q.Serve(ues[0], rate, 1)
			q.Serve(ues[2], 2*rate, 1)
		}
		q.Leave(ues[0])
		q.Age(served + pause)
		q.Join(ues[0])
		unit := rate * (1 - math.Pow(a, served)) * math.Pow(a, float64(pause))
		for i, want := range []float64{unit, leastAverage, 2 * unit} {
			if got := q.averages[ues[i].Index()]; math.Abs(got-want) > leastAverage/2 || q.Members()[ues[i].Index()] != ues[i] {
				t.Errorf("pause %d, UE %d: average %g, want %g", pause, i, got, want)
			}
		}
	}
}

func TestRankingAgainstAPlainSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 600 {
		q, ues := queueOf(1 + random.IntN(40))
		r := Ranking[int]{Scheduler: &Schedulers[trial%len(Schedulers)], Queue: q}
		for _, s := range ues {
			q.Serve(s, 1000*(1+random.IntN(3)), 1+random.IntN(4))
		}
		r.Reset()
		weights := make([]float32, len(ues))
		r.Scheduler.Weigh(weights, q.averages)
		var rates []float32
		var want *int
		var largest float32
		for i, s := range ues {
			rates = append(rates, float32(1+random.IntN(3)))
			if random.IntN(3) == 0 {
				r.Remove(s)
				continue
			}
			metric := rates[i] * weights[i]
			if metric > largest || metric == largest && s.turn < ues[*want].turn {
				want = s.UE
				largest = metric
			}
		}
		if r.Best(rates) != want {
			t.Fatalf("trial %d: %s does not pick the largest metric, %g", trial, r.Scheduler.Name, largest)
		}
	}
}

func TestEqualsGetEqualResources(t *testing.T) {
	q, ues := queueOf(3)
	r := Ranking[int]{Scheduler: SchedulerByName("rr"), Queue: q}
	r.Reset()
	takes := [3]int{100, 200, 500}
	var had [3]int
	for range 1000 {
		i := *r.Best([]float32{1, 1, 1})
		q.Serve(ues[i], 1, takes[i])
		had[i] += takes[i]
	}
	if max(had[0], had[1], had[2])-min(had[0], had[1], had[2]) > takes[2] {
		t.Errorf("resource elements %v differ by more than a turn", had)
	}
}
