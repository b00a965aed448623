package configs

import (
	"embed"
	"strings"
)

//go:embed *.yaml
var presetFiles embed.FS

// Presets lists the scenarios that are built in.
func Presets() []Choice {
	var presets []Choice
	files, _ := presetFiles.ReadDir(".")
	for _, f := range files {
		name := strings.TrimSuffix(f.Name(), ".yaml")
		src, _ := presetSource(name)
		comment, _, _ := strings.Cut(string(src.data), "\n")
		presets = append(presets, Choice{Name: name, Doc: strings.TrimSpace(strings.TrimPrefix(comment, "#"))})
	}
	return presets
}

func presetNames() []string {
	var names []string
	for _, p := range Presets() {
		names = append(names, p.Name)
	}
	return names
}

// presetPrefix starts the name of a preset in messages.
const presetPrefix = "preset "

func presetSource(name string) (source, bool) {
	name = strings.ToLower(name)
	data, err := presetFiles.ReadFile(name + ".yaml")
	return source{name: presetPrefix + name, data: data, preset: true}, err == nil
}
