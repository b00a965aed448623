package main

import (
	"cmp"
	"context"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"netsim/configs"
	"netsim/internal/input/keys"
	"netsim/internal/study"
)

// completeNames offers names for a command's one argument, and files if none of them fits.
func completeNames(lists ...func() []configs.Choice) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		var all []configs.Choice
		for _, list := range lists {
			all = append(all, list()...)
		}
		return offer("", all, typed), cobra.ShellCompDirectiveDefault
	}
}

var completeFolder = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)

// offer returns those choices that, after the prefix, begin with what was typed.
func offer(prefix string, choices []configs.Choice, typed string) (offers []cobra.Completion) {
	for _, c := range choices {
		if strings.HasPrefix(prefix+c.Name, typed) {
			offers = append(offers, cobra.CompletionWithDesc(prefix+c.Name, c.Doc))
		}
	}
	return offers
}

// declareSet adds --set to a command whose argument, if it has one, load turns into a scenario.
func declareSet(cmd *cobra.Command, sets *[]string, what string, load func(source string) (*configs.Scenario, error), more ...configs.Choice) {
	cmd.Flags().StringArrayVar(sets, "set", nil, "change "+what+", as `KEY=VALUE` with a dotted path; may be repeated")
	_ = cmd.RegisterFlagCompletionFunc("set", func(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		root := keys.Declare(reflect.TypeFor[configs.Scenario](), nil)
		if key, _, ok := strings.Cut(typed, "="); ok {
			return offer(key+"=", valuesOf(root, key), typed), cobra.ShellCompDirectiveNoFileComp
		}
		section := typed[:strings.LastIndex(typed, ".")+1]
		next := keysBelow(root, section)
		switch section {
		case "":
			next = append(next, more...)
		case "ues.":
			if s, err := load(cmp.Or(args...)); err == nil {
				for _, group := range s.UEs {
					next = append(next, configs.Choice{Name: group.Name + "."})
				}
			}
		}
		return offer(section, next, typed), cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	})
}

// keysBelow lists the keys of a section, which is empty or ends in a dot, each with the sign that follows it.
func keysBelow(k *keys.Key, section string) (next []configs.Choice) {
	if section != "" {
		if k = k.Lookup(strings.TrimSuffix(section, ".")); k == nil {
			return nil
		}
	}
	for _, child := range k.Keys {
		sign := "="
		if child.Keys != nil || child.Member != nil {
			sign = "."
		}
		next = append(next, configs.Choice{Name: child.Name + sign, Doc: child.Doc})
	}
	return next
}

func valuesOf(root *keys.Key, key string) []configs.Choice {
	k := root.Lookup(key)
	if k == nil {
		return nil
	}
	values, words := configs.Choices(key), k.Words
	if k.Kind == keys.Bool {
		words = slices.Concat(words, []string{"true", "false"})
	}
	for _, word := range words {
		values = append(values, configs.Choice{Name: word})
	}
	return values
}

func scenarioOf(source string) (*configs.Scenario, error) { return configs.Load(source) }

// firstScenarioOf returns the scenario of a study's first point.
func firstScenarioOf(source string) (*configs.Scenario, error) {
	plan, _, err := study.Load(context.Background(), source, nil, simulator())
	if err != nil {
		return nil, err
	}
	return configs.Parse(source, []byte(plan.Cases[0].Scenario))
}
