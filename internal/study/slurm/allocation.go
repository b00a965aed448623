package slurm

import (
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"
)

// KeepToAllocation limits the program to the CPUs that Slurm gave it, if it runs in a job. Many
// sites do not bind a job to its CPUs, so that it sees all of the node's.
func KeepToAllocation() {
	cpus := allocatedCPUs()
	if cpus > 0 && cpus < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(cpus)
	}
}

// allocatedCPUs returns this process's share of its job's CPUs, or 0 outside a job.
func allocatedCPUs() int {
	if os.Getenv("SLURM_JOB_ID") == "" {
		return 0
	}
	onNode := number("SLURM_CPUS_ON_NODE")
	if onNode == 0 { // as in the shell that salloc starts
		onNode = ofThisNode("SLURM_JOB_CPUS_PER_NODE")
	}
	if onNode == 0 {
		return number("SLURM_CPUS_PER_TASK")
	}
	// srun starts several processes on a node, and tells each the CPUs of all.
	processes := max(ofThisNode("SLURM_STEP_TASKS_PER_NODE"), 1)
	share := max(onNode/processes, 1)
	// A job inherits this variable from the job that submitted it, so it can only lower the share.
	if perTask := number("SLURM_CPUS_PER_TASK"); perTask > 0 {
		return min(share, perTask)
	}
	return share
}

// number returns the value of a variable, or 0 if it has none.
func number(variable string) int {
	n, _ := strconv.Atoi(os.Getenv(variable))
	return max(n, 0)
}

// ofThisNode reads a variable with a count for each node, such as 72(x2),36 for three nodes.
func ofThisNode(variable string) int {
	node := number("SLURM_NODEID")
	item := regexp.MustCompile(`^(\d+)(?:\(x(\d+)\))?$`)
	for text := range strings.SplitSeq(os.Getenv(variable), ",") {
		match := item.FindStringSubmatch(text)
		if match == nil {
			return 0
		}
		count, _ := strconv.Atoi(match[1])
		nodes, _ := strconv.Atoi(match[2])
		node -= max(nodes, 1)
		if node < 0 {
			return count
		}
	}
	return 0
}
