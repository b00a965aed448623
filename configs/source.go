package configs

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"netsim/internal/input/problem"
	"netsim/internal/input/textfile"
	"netsim/internal/input/yamltree"
)

// source is a scenario file or a preset.
type source struct {
	name   string
	data   []byte
	preset bool
	file   fs.FileInfo // nil unless it was read from disk
}

func (s source) same(other source) bool {
	return s.name == other.name || s.file != nil && other.file != nil && os.SameFile(s.file, other.file)
}

// open finds the file, relative to the source that names it, or else the preset of that name.
// A folder never hides a preset, because results are often named after one.
func open(name string, from source) (source, error) {
	name = strings.TrimSpace(name)
	path := name
	if from.name != "" && !filepath.IsAbs(name) {
		path = filepath.Join(filepath.Dir(from.name), name)
	}
	info, err := os.Stat(path)
	if err != nil || info.IsDir() || from.preset {
		if preset, ok := presetSource(name); ok {
			return preset, nil
		}
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return source{}, fmt.Errorf("there is no file or preset %s; %s", problem.Quote(path), missingHint(name, path))
	case err == nil && info.IsDir():
		return source{}, fmt.Errorf("%s is a folder; name a scenario file or a preset", path)
	}
	data, err := textfile.Read(path, yamltree.MaxBytes)
	if err != nil {
		return source{}, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return source{name: path, data: data, file: info}, nil
}

func missingHint(name, path string) string {
	for _, wrong := range []string{"", filepath.Ext(name)} {
		for _, ext := range []string{".yaml", ".yml", ".json"} {
			if _, err := os.Stat(strings.TrimSuffix(path, wrong) + ext); err == nil {
				return "did you mean " + strings.TrimSuffix(name, wrong) + ext + "?"
			}
		}
	}
	return problem.Hint(name, presetNames())
}
