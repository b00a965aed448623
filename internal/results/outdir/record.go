package outdir

import (
	"cmp"
	"encoding/json"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// recordFile lists what netsim wrote in a folder. A CSV file cannot say so itself, and no file's
// content shows whether someone has edited it since.
const recordFile = ".netsim.json"

// Checksum identifies the content of a file.
type Checksum struct {
	Name  string `json:"name"`
	Bytes int64  `json:"bytes"`
	CRC   uint32 `json:"crc32"`
}

// Sum reads the file of that name in dir.
func Sum(dir, name string) (Checksum, error) {
	file, err := os.Open(filepath.Join(dir, name))
	if err != nil {
		return Checksum{}, err
	}
	defer file.Close()
	crc := crc32.NewIEEE()
	n, err := io.Copy(crc, file)
	return Checksum{name, n, crc.Sum32()}, err
}

// record has the checksums of netsim's files by name. While a file is being replaced it has two,
// so that whichever version a crash leaves is known.
type record map[string][]Checksum

// storedRecord is the form on disk.
type storedRecord struct {
	Files []Checksum `json:"written_by_netsim"`
}

var errNoRecord = errors.New("netsim keeps the list of its files under this name, and this is not such a list")

// readRecord returns an empty record if dir has none.
func readRecord(dir string) (record, error) {
	path := filepath.Join(dir, recordFile)
	info, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return record{}, nil
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errNoRecord
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var stored storedRecord
	if json.Unmarshal(data, &stored) != nil || stored.Files == nil {
		return nil, errNoRecord
	}
	r := record{}
	for _, sum := range stored.Files {
		r.add(sum)
	}
	return r, nil
}

// HasRecord reports whether dir has a record, as folders of earlier releases have not.
func HasRecord(dir string) bool {
	_, err := os.Lstat(filepath.Join(dir, recordFile))
	return err == nil
}

func (r record) has(sum Checksum) bool { return slices.Contains(r[sum.Name], sum) }

func (r record) add(sum Checksum) {
	if !r.has(sum) {
		r[sum.Name] = append(r[sum.Name], sum)
	}
}

// encode gives the same bytes for the same files, whatever the folder's history.
func (r record) encode() []byte {
	stored := storedRecord{Files: []Checksum{}}
	for _, sums := range r {
		stored.Files = append(stored.Files, sums...)
	}
	slices.SortStableFunc(stored.Files, func(a, b Checksum) int { return cmp.Compare(a.Name, b.Name) })
	data, _ := json.Marshal(stored) // texts and integers always encode
	return append(data, '\n')
}
