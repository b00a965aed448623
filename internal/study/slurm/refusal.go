package slurm

import (
	"regexp"
	"strings"
)

// refusal is sbatch's answer to a job that it did not take.
type refusal struct {
	said    string
	options Options // the user's, remembered ones among them
}

// tooManyJobs matches AssocMaxSubmitJobLimit, QOSMaxSubmitJobPerUserLimit, QOSGrpSubmitJobsLimit and their kin.
const tooManyJobs = `(Max|Grp)SubmitJob`

// remedies pairs sbatch's words with what to change. The first that matches counts: sbatch names
// the limit that was hit, and then adds a sentence that lists all kinds.
var remedies = []struct{ said, remedy string }{
	{`unrecognized option|invalid option|ambiguous|mutually exclusive`, "Correct the --sbatch options; sbatch --help lists them."},
	{tooManyJobs, "Your submit limit leaves no room. Wait until some of your jobs end (squeue --me lists them), or choose another --account or --sbatch=--qos=NAME."},
	{`MaxWall|time limit is invalid|time limit specification|invalid --time`, `Give a --time that the partition and your account allow, as in --time 2:00:00; sinfo -o "%P %l" lists the partitions' limits.`},
	{`invalid account`, "Give an --account that may use the partition; sacctmgr show associations user=$USER lists yours."},
	{`invalid qos`, "Give --sbatch=--qos=NAME with a QOS of yours; sacctmgr show associations user=$USER lists them."},
	{`memory|MaxMem`, `Ask for less memory, as in --sbatch=--mem=1G; sinfo -o "%P %m" lists the nodes' megabytes.`},
	{`MaxCpu|CPU count|more processors|node configuration`, `Lower --jobs, which is each task's CPUs, or choose another --partition; sinfo -o "%P %c %m %f" lists the nodes' CPUs, memory and features.`},
	{`partition`, "Give a --partition that is open to you; sinfo -s lists them."},
	{`job array|temporarily`, "Ask for a smaller array with --tasks, or try again later."},
	{`accounting/QOS policy`, "Lower --tasks, --time or --jobs; sacctmgr show associations user=$USER and sacctmgr show qos list your limits."},
	{`unable to contact|timed out`, "Slurm's controller did not answer. It may have taken the job all the same, so look at squeue --me before you try again."},
	{`--cluster|no cluster`, "Give --sbatch=--clusters=NAME with a name that sacctmgr show clusters lists."},
}

func (r *refusal) says(pattern string) bool {
	return regexp.MustCompile("(?i)" + pattern).MatchString(r.said)
}

func (r *refusal) Error() string {
	lines := []string{r.said}
	for _, entry := range remedies {
		if r.says(entry.said) {
			lines = append(lines, entry.remedy)
			break
		}
	}
	if len(r.options) > 0 {
		lines = append(lines, "The sweep's options for sbatch were "+r.options.String()+". To drop a remembered one, give it no value, as in --sbatch=--mem=")
	}
	return strings.Join(lines, "\n")
}
