package detect

// row is a run of entries that differ only in code rate, between which others are interpolated.
type row struct {
	key     int // what the entries share
	entries []Entry
	roots   []float32 // √(code rate), rising
}

// splitRows groups consecutive entries by key.
func splitRows(entries []Entry, describe func(*Entry) (key int, rate float32)) (rows []row) {
	for i := range entries {
		key, rate := describe(&entries[i])
		if len(rows) == 0 || rows[len(rows)-1].key != key {
			rows = append(rows, row{key: key})
		}
		r := &rows[len(rows)-1]
		r.entries = append(r.entries, entries[i])
		r.roots = append(r.roots, sqrt(rate))
	}
	return rows
}

func uplinkRows(name string, f Format) []row {
	return splitRows(load[Entry](name), func(e *Entry) (int, float32) {
		rate := UCI{Format: f, Bits: e.Bits, PRBs: e.Size, Symbols: e.Size}.rate()
		if f == OnPUSCH {
			return e.Bits, rate
		}
		return e.Size, rate
	})
}

// rowAtOrBelow is the index of the last row whose key is at most key, or 0.
func rowAtOrBelow(rows []row, key int) int {
	i := 0
	for i+1 < len(rows) && rows[i+1].key <= key {
		i++
	}
	return i
}

// at writes the entry for a code rate. Amplitude is linear in √rate between entries, and
// proportional to it outside them: both are exact where the energy per bit is constant.
func (r *row) at(rate float32, out *Entry) {
	root := sqrt(rate)
	i := 0
	for i+1 < len(r.roots) && r.roots[i+1] <= root {
		i++
	}
	*out = r.entries[i]
	if root > r.roots[i] && i+1 < len(r.roots) {
		out.blend(&r.entries[i+1], (root-r.roots[i])/(r.roots[i+1]-r.roots[i]))
		return
	}
	scale := root / r.roots[i]
	for k := range out.Noise {
		out.Noise[k] *= scale
		out.Jammed[k] *= scale
	}
}

// blend moves e the share w of the way to next.
func (e *Entry) blend(next *Entry, w float32) {
	for k := range e.Noise {
		e.Noise[k] = lerp(e.Noise[k], next.Noise[k], w)
		e.Jammed[k] = lerp(e.Jammed[k], next.Jammed[k], w)
	}
	for k := range e.Slots {
		e.Slots[k] = lerp(e.Slots[k], next.Slots[k], w)
	}
	e.WrongBits = lerp(e.WrongBits, next.WrongBits, w)
}
