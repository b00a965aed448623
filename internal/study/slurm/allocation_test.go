package slurm

import (
	"runtime"
	"strings"
	"testing"
)

func TestKeepToAllocation(t *testing.T) {
	const onMachine = 16
	before := runtime.GOMAXPROCS(0)
	defer runtime.GOMAXPROCS(before)
	for variables, want := range map[string]int{
		"CPUS_ON_NODE=2":                          onMachine, // no job
		"JOB_ID=1":                                onMachine,
		"JOB_ID=1 CPUS_ON_NODE=x":                 onMachine,
		"JOB_ID=1 CPUS_ON_NODE=64":                onMachine,
		"JOB_ID=1 CPUS_ON_NODE=4":                 4,
		"JOB_ID=1 CPUS_PER_TASK=3":                3,
		"JOB_ID=1 CPUS_ON_NODE=8 CPUS_PER_TASK=2": 2,
		"JOB_ID=1 CPUS_ON_NODE=1 CPUS_PER_TASK=8": 1,
		"JOB_ID=1 JOB_CPUS_PER_NODE=6(x2),3":      6,
		"JOB_ID=1 CPUS_ON_NODE=12 STEP_TASKS_PER_NODE=4(x2),2 NODEID=1": 3,
		"JOB_ID=1 CPUS_ON_NODE=12 STEP_TASKS_PER_NODE=4(x2),2 NODEID=2": 6,
		"JOB_ID=1 CPUS_ON_NODE=2 STEP_TASKS_PER_NODE=4":                 1,
	} {
		for name := range strings.FieldsSeq("JOB_ID CPUS_ON_NODE CPUS_PER_TASK JOB_CPUS_PER_NODE STEP_TASKS_PER_NODE NODEID") {
			t.Setenv("SLURM_"+name, "")
		}
		for variable := range strings.FieldsSeq(variables) {
			name, value, _ := strings.Cut(variable, "=")
			t.Setenv("SLURM_"+name, value)
		}
		runtime.GOMAXPROCS(onMachine)
		KeepToAllocation()
		if got := runtime.GOMAXPROCS(0); got != want {
			t.Errorf("%s: %d CPUs, want %d", variables, got, want)
		}
	}
}
