package table

import "fmt"

// Union gathers the columns and labels of many files, in the order in which they first appear.
type Union struct {
	Columns   []Column
	positions map[string]int
	labels    map[[2]string]bool
}

// Add takes in a file's columns.
func (u *Union) Add(source *Source) error {
	columns, err := source.Columns()
	if u.positions == nil {
		u.positions, u.labels = map[string]int{}, map[[2]string]bool{}
	}
	for _, c := range columns {
		if !u.Has(c.Name) {
			u.positions[c.Name] = len(u.Columns)
			u.Columns = append(u.Columns, Column{Name: c.Name, Type: c.Type})
		}
		known := &u.Columns[u.positions[c.Name]]
		if known.Type != c.Type {
			return fmt.Errorf("%s: column %s is %s here and %s in an earlier file", source.file.Name(), c.Name, c.Type, known.Type)
		}
		for _, label := range c.Labels {
			if key := [2]string{c.Name, label}; !u.labels[key] {
				u.labels[key] = true
				known.Labels = append(known.Labels, label)
			}
		}
	}
	return err
}

// Has reports whether some file had a column of that name.
func (u *Union) Has(name string) bool {
	_, found := u.positions[name]
	return found
}
