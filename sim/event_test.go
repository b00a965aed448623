package sim

import "testing"

func TestEventHappensOnce(t *testing.T) {
	j := newJournal(t)
	e := j.Event()
	j.watch("one", e)
	j.watch("two", e)
	if !e.Pending() || !e.Trigger() || !e.Triggered() || e.Processed() {
		t.Fatal("a triggered event should wait for its turn")
	}
	if e.Trigger() || e.TriggerDelayed(1) || e.Abort() {
		t.Fatal("a triggered event should not change")
	}
	j.Run()
	j.watch("late", e)
	j.Run()
	if !e.Processed() || !e.Triggered() {
		t.Error("not processed")
	}
	j.expect(t, "one@0 two@0")
}

func TestEarliestTriggerCounts(t *testing.T) {
	j := newJournal(t)
	delayed, prompt, aborted := j.Timeout(7), j.Timeout(7), j.Timeout(20)
	j.watch("delayed", delayed)
	j.watch("prompt", prompt)
	j.watch("timeout", aborted)
	delayed.TriggerDelayed(3)
	delayed.TriggerDelayed(5)
	prompt.Trigger()
	aborted.Abort()
	j.Run()
	j.note("end")
	j.expect(t, "timeout-aborted@0 prompt@0 delayed@3 end@3")
}

func TestConditions(t *testing.T) {
	j := newJournal(t)
	past, a, b, x, y := j.Timeout(0), j.Timeout(2), j.Timeout(5), j.Event(), j.Event()
	j.NewTimer(0, func() { x.Abort() }).Set(3)
	j.NewTimer(0, func() { y.Abort() }).Set(4)
	j.RunUntil(1)
	j.watch("any()", j.AnyOf())
	j.watch("all()", j.AllOf())
	j.watch("any(past,b)", j.AnyOf(past, b))
	j.watch("any(a,b)", j.AnyOf(a, b))
	j.watch("all(past,a,b)", j.AllOf(past, a, b))
	j.watch("all(b,x)", j.AllOf(b, x))
	j.watch("any(x,y)", j.AnyOf(x, y))
	j.watch("any(x,b)", j.AnyOf(x, b))
	j.Run()
	j.expect(t, "any()@1 all()@1 any(past,b)@1 any(a,b)@2 all(b,x)-aborted@3 any(x,y)-aborted@4 all(past,a,b)@5 any(x,b)@5")
}
