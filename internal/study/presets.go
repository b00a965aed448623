package study

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"netsim/configs"
	"netsim/configs/studies"
	"netsim/internal/input/problem"
	"netsim/internal/input/textfile"
	"netsim/internal/input/yamltree"
)

// presetPrefix starts a preset's name in messages. It also tells configs.LoadWith that the base
// is a preset, whatever files the working folder has.
const presetPrefix = "preset "

// Presets lists the studies that are built in.
func Presets() []configs.Choice {
	var presets []configs.Choice
	files, _ := studies.Files.ReadDir(".")
	for _, f := range files {
		text, _ := studies.Files.ReadFile(f.Name())
		comment, _, _ := strings.Cut(string(text), "\n")
		presets = append(presets, configs.Choice{Name: strings.TrimSuffix(f.Name(), ".yaml"), Doc: strings.TrimLeft(comment, "# ")})
	}
	return presets
}

// Preset returns the file of a built-in study, unless a file of that name hides it. A folder
// never does, because results are often named after their study.
func Preset(name string) (text []byte, ok bool) {
	if info, err := os.Stat(name); err == nil && !info.IsDir() {
		return nil, false
	}
	text, err := studies.Files.ReadFile(strings.ToLower(name) + ".yaml")
	return text, err == nil
}

// open reads a study file or a preset, and returns its name for messages.
func open(name string) (source string, text []byte, err error) {
	if text, ok := Preset(name); ok {
		return presetPrefix + strings.ToLower(name), text, nil
	}
	text, err = textfile.Read(name, yamltree.MaxBytes)
	switch {
	case err == nil:
		return name, text, nil
	case !errors.Is(err, fs.ErrNotExist):
		return "", nil, fmt.Errorf("cannot read %s: %w", name, err)
	case indexFold(names(configs.Presets()), name) >= 0:
		return "", nil, fmt.Errorf("%s is a scenario, not a study; write a study file with base: %[1]s", name)
	}
	return "", nil, fmt.Errorf("there is no file or study %s; %s", problem.Quote(name), problem.Hint(name, names(Presets())))
}

func names(choices []configs.Choice) []string {
	var all []string
	for _, c := range choices {
		all = append(all, c.Name)
	}
	return all
}
