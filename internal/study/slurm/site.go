package slurm

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// site is what a cluster tells of the limits on a submission. Sites hide some of them, so each
// question may go unanswered; sbatch has the last word.
type site struct {
	cluster   string // as commands are directed to it: empty for the local one
	name      string // in the accounting database
	arraySize int    // the most tasks in an array
	partition partition
}

type partition struct {
	name        string
	qos         string        // whose limits hold in it, beside those of the job's own
	defaultTime time.Duration // 0 is no limit
	maxTime     time.Duration
	nodeCPUs    int // of its largest node; 0 if that is not known
}

// defaultMaxArraySize is Slurm's.
const defaultMaxArraySize = 1001

// askSite asks the first of the clusters that the options name, for the first of the partitions.
func askSite(ctx context.Context, options Options) site {
	cluster, _, _ := strings.Cut(options.value("--clusters"), ",")
	config, _ := output(ctx, "scontrol", on(cluster, "show", "config")...)
	s := site{cluster: cluster, name: cmp.Or(cluster, setting(config, "ClusterName"))}

	var sizes []int
	for _, key := range []string{"MaxArraySize", "max_array_tasks"} {
		if size, err := strconv.Atoi(setting(config, key)); err == nil {
			sizes = append(sizes, max(size, 1))
		}
	}
	s.arraySize = defaultMaxArraySize
	if len(sizes) > 0 {
		s.arraySize = slices.Min(sizes)
	}

	wanted, _, _ := strings.Cut(options.value("--partition"), ",")
	s.partition = askPartition(ctx, cluster, wanted)
	return s
}

// askPartition describes the named partition, or with no name the default one.
func askPartition(ctx context.Context, cluster, name string) partition {
	out, _ := output(ctx, "scontrol", on(cluster, "--all", "--oneliner", "show", "partition")...)
	for line := range strings.Lines(out) {
		p := partition{
			name:        setting(line, "PartitionName"),
			qos:         setting(line, "QoS"),
			defaultTime: parseTime(setting(line, "DefaultTime")),
			maxTime:     parseTime(setting(line, "MaxTime")),
		}
		isDefault := setting(line, "Default") == "YES"
		if name == "" && isDefault || name != "" && name == p.name {
			p.nodeCPUs = askNodeCPUs(ctx, cluster, p.name)
			return p
		}
	}
	return partition{name: name}
}

func askNodeCPUs(ctx context.Context, cluster, partition string) int {
	out, _ := output(ctx, "sinfo", on(cluster, "--noheader", "--exact", "--format=%c", "--partition="+partition)...)
	most := 0
	for _, row := range rows(out, 1) {
		if cpus, err := strconv.Atoi(row[0]); err == nil {
			most = max(most, cpus)
		}
	}
	return most
}

// setting finds KEY=VALUE or KEY = VALUE in what scontrol shows.
func setting(text, key string) string {
	match := regexp.MustCompile(`\b` + key + ` *= ?([^\s,]*)`).FindStringSubmatch(text)
	if match == nil {
		return ""
	}
	return match[1]
}

// timeLimit returns how long a task may take, or 0 if no limit is known.
func (s site) timeLimit(options Options) time.Duration {
	return cmp.Or(parseTime(options.value("--time")), s.partition.defaultTime, s.partition.maxTime)
}
