package slurm

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Options are arguments for sbatch. Each has its value attached, as in --mem=2G or -pshort.
type Options []string

// Reserved reports whether an option of sbatch would replace the array's indices, the merge's
// dependency or the script. Of two such options sbatch takes the last, and it takes abbreviations.
func Reserved(option string) bool {
	return regexp.MustCompile(`^(-[ad]|--(ar|dep|wr))`).MatchString(option)
}

// knownOption is an option of sbatch that netsim looks at.
type knownOption struct {
	name     string
	short    string
	variable string // of the environment, which sbatch reads if the option is not given
	once     bool   // it concerns the moment of one submission, so it is not remembered
}

var knownOptions = []knownOption{
	{name: "--partition", short: "-p", variable: "SBATCH_PARTITION"},
	{name: "--time", short: "-t", variable: "SBATCH_TIMELIMIT"},
	{name: "--account", short: "-A", variable: "SBATCH_ACCOUNT"},
	{name: "--qos", short: "-q", variable: "SBATCH_QOS"},
	{name: "--clusters", short: "-M", variable: "SBATCH_CLUSTERS"},
	{name: "--cpus-per-task", short: "-c"},
	{name: "--hold", short: "-H", once: true},
	{name: "--begin", short: "-b", once: true},
	{name: "--deadline", once: true},
	{name: "--wait", short: "-W", once: true},
}

// parseOption splits an option into its name and value. A known option gets its full name.
func parseOption(text string) (option knownOption, value string) {
	name, value, _ := strings.Cut(text, "=")
	if len(text) >= 2 && !strings.HasPrefix(text, "--") {
		name = text[:2]
		value = strings.TrimSpace(text[2:])
	}
	for _, known := range knownOptions {
		abbreviated := len(name) > len("--x") && strings.HasPrefix(known.name, name)
		if abbreviated || name == known.short {
			return known, value
		}
	}
	return knownOption{name: name}, value
}

// with returns the options after changes. A change replaces the option of its name, and one
// that ends at its "=", as --mem= does, only removes it.
func (o Options) with(changes ...string) Options {
	result := slices.DeleteFunc(slices.Clone(o), func(text string) bool {
		option, _ := parseOption(text)
		return Options(changes).has(option.name)
	})
	for _, change := range changes {
		if strings.Index(change, "=") != len(change)-1 {
			result = append(result, change)
		}
	}
	return result
}

// lasting returns the options that are worth remembering.
func (o Options) lasting() Options {
	return slices.DeleteFunc(slices.Clone(o), func(text string) bool {
		option, _ := parseOption(text)
		return option.once
	})
}

// has reports whether the options include one of that full name.
func (o Options) has(name string) bool {
	return slices.ContainsFunc(o, func(text string) bool {
		option, _ := parseOption(text)
		return option.name == name
	})
}

// value returns what sbatch will take for a known option, or "" if it is left to the site.
func (o Options) value(name string) string {
	for _, text := range slices.Backward(o) {
		if option, value := parseOption(text); option.name == name {
			return value
		}
	}
	option, _ := parseOption(name)
	return os.Getenv(option.variable)
}

// String writes the options as a shell takes them.
func (o Options) String() string {
	var words []string
	for _, text := range o {
		name, value, hasValue := strings.Cut(text, "=")
		word := Quote(name)
		if hasValue {
			word += "=" + Quote(value)
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

// parseTime reads a time limit as sbatch does: M, M:S, H:M:S, D-H, D-H:M or D-H:M:S.
// It returns 0 for no limit, and for any other text.
func parseTime(text string) time.Duration {
	fields := strings.Split(strings.Replace(text, "-", ":", 1), ":")
	units := []time.Duration{time.Minute, time.Second}
	switch {
	case strings.Contains(text, "-"):
		units = []time.Duration{24 * time.Hour, time.Hour, time.Minute, time.Second}
	case len(fields) == 3:
		units = []time.Duration{time.Hour, time.Minute, time.Second}
	}
	if len(fields) > len(units) {
		return 0
	}
	var total time.Duration
	for i, field := range fields {
		n, err := strconv.ParseUint(field, 10, 16)
		if err != nil {
			return 0
		}
		total += time.Duration(n) * units[i]
	}
	return total
}
