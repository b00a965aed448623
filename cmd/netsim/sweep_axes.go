package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"netsim/internal/study"
)

// logAxes shows the values as they were read, so that a list such as [500, 1,000] is found out
// before the runs and not after them.
func logAxes(c *console, plan *study.Plan) {
	for _, axis := range plan.Axes {
		c.log.Info().Msgf("%s takes %s", axis.Key, listValues(axis.Labels))
	}
	if load := plan.Searched(); load != nil {
		c.log.Info().Msgf("%s is searched over %s", load.Key, listValues(load.Labels))
	}
}

// listValues leaves out the middle of a list that is too long to have been typed.
func listValues(labels []string) string {
	const most, kept = 100, 10
	shown := labels
	if len(labels) > most {
		shown = slices.Concat(labels[:kept], []string{"..."}, labels[len(labels)-kept:])
	}
	var texts []string
	for _, label := range shown {
		texts = append(texts, quoteIfUnclear(label))
	}
	return fmt.Sprintf("%s: %s", counted(len(labels), "value"), strings.Join(texts, ", "))
}

// quoteIfUnclear quotes a text that is empty, would pass for two values, or would act on the terminal.
func quoteIfUnclear(label string) string {
	bracketed := strings.HasPrefix(label, "{") || strings.HasPrefix(label, "[")
	unprintable := strings.ContainsFunc(label, func(r rune) bool { return !strconv.IsPrint(r) })
	if label == "" || unprintable || strings.Contains(label, ",") && !bracketed {
		return strconv.Quote(label)
	}
	return label
}
