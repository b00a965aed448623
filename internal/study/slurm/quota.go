package slurm

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os/user"
	"slices"
	"strconv"
	"strings"
)

// quota is a limit on the jobs that may be pending or running at once. Slurm counts each task
// of an array as a job.
type quota struct {
	most int
	of   string // who sets it, as in "account radio"

	// The jobs that count against it. An empty field matches any.
	account, qos, partition string
}

// room is how many more jobs the user may submit, and why.
type room struct {
	jobs   int
	reason string
}

// askRoom finds the tightest of the user's submit limits. It cannot see how much of a group's
// limit other users have taken.
func (s site) askRoom(ctx context.Context, options Options) room {
	tightest := room{jobs: math.MaxInt}
	me, err := user.Current()
	if err != nil {
		return tightest
	}
	quotas := s.askQuotas(ctx, me.Username, options)
	if len(quotas) == 0 {
		return tightest
	}
	out, _ := output(ctx, "squeue", on(s.cluster, "--noheader", "--array", "--all", "--format=%a|%q|%P", "--user="+me.Username)...)
	jobs := rows(out, 3)
	for _, q := range quotas {
		used := 0
		for _, row := range jobs {
			if q.counts(row[0], row[1], row[2]) {
				used++
			}
		}
		if q.most-used < tightest.jobs {
			tightest = room{q.most - used, fmt.Sprintf("%s allows %d jobs in the queue, and you have %d there", q.of, q.most, used)}
		}
	}
	return tightest
}

func (q quota) counts(account, qos, partitions string) bool {
	return (q.account == "" || q.account == account) &&
		(q.qos == "" || q.qos == qos) &&
		(q.partition == "" || slices.Contains(strings.Split(partitions, ","), q.partition))
}

// askQuotas lists the submit limits of the user's association, of the job's quality of service
// (QOS) and of the partition's.
func (s site) askQuotas(ctx context.Context, username string, options Options) []quota {
	a, found := s.askAssociation(ctx, username, options.value("--account"))
	if !found {
		return nil
	}
	var quotas []quota
	add := func(q quota, limits ...string) {
		for _, limit := range limits {
			if most, err := strconv.Atoi(limit); err == nil { // a limit that is not set is empty
				q.most = most
				quotas = append(quotas, q)
			}
		}
	}
	add(quota{of: "account " + a.account, account: a.account, partition: a.partition}, a.maxSubmit, a.groupSubmit)
	jobQOS := cmp.Or(options.value("--qos"), a.defaultQOS, "normal")
	for _, row := range accounting(ctx, "Name,MaxSubmitJobsPerUser,GrpSubmitJobs,MaxSubmitJobsPerAccount", "qos") {
		q := quota{of: "QOS " + row[0]}
		switch row[0] {
		case s.partition.qos:
			q.partition = s.partition.name
		case jobQOS:
			q.qos = jobQOS
		default:
			continue
		}
		add(q, row[1], row[2])
		q.account = a.account
		add(q, row[3])
	}
	return quotas
}

// association is Slurm's name for a user's membership of an account.
type association struct {
	account, partition     string // the partition is empty if it holds for all
	maxSubmit, groupSubmit string
	defaultQOS             string
}

// askAssociation finds the one that the jobs will be charged to. With no account, that is the user's default.
func (s site) askAssociation(ctx context.Context, username, account string) (a association, found bool) {
	where := []string{"user=" + username}
	if s.name != "" {
		where = append(where, "cluster="+s.name)
	}
	if account == "" {
		where = append(where, "onlydefaults")
	} else {
		where = append(where, "account="+account)
	}
	for _, row := range accounting(ctx, "Account,Partition,MaxSubmitJobs,GrpSubmitJobs,DefaultQOS,QOS", "associations", where...) {
		candidate := association{account: row[0], partition: row[1], maxSubmit: row[2], groupSubmit: row[3], defaultQOS: row[4]}
		if candidate.defaultQOS == "" && !strings.Contains(row[5], ",") {
			candidate.defaultQOS = row[5] // the only one allowed
		}
		switch candidate.partition {
		case s.partition.name:
			return candidate, true
		case "":
			a = candidate
			found = true
		}
	}
	return a, found
}

// accounting returns rows of the accounting database, or none if the site has none or hides it.
func accounting(ctx context.Context, columns, entity string, where ...string) [][]string {
	args := slices.Concat([]string{"--noheader", "--parsable2", "show", entity}, where, []string{"format=" + columns})
	out, _ := output(ctx, "sacctmgr", args...)
	return rows(out, strings.Count(columns, ",")+1)
}
