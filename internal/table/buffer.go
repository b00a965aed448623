package table

import (
	"encoding/binary"
	"fmt"
	"math"
	"unsafe"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
)

// buffer holds one column of the batch being filled, in Arrow's own layout.
type buffer struct {
	field
	dictionary arrow.Array
	codes      map[string]int32

	validity []byte
	nulls    int
	values   []byte // for text, the end offset of each value
	text     []byte
}

// Dictionary returns the labels as the dictionary of a label column.
func Dictionary(labels []string) arrow.Array {
	b := array.NewStringBuilder(memory.DefaultAllocator)
	defer b.Release()
	b.AppendValues(labels, nil)
	return b.NewArray()
}

func (b *buffer) setLabels(labels []string) error {
	b.codes = make(map[string]int32, len(labels))
	for i, label := range labels {
		if _, repeated := b.codes[label]; repeated { // pandas refuses such a dictionary
			return fmt.Errorf("column %s has the label %q twice", b.Name, label)
		}
		b.codes[label] = int32(i)
	}
	b.dictionary = Dictionary(labels)
	return nil
}

// add appends the row's value as element i of the batch.
func (b *buffer) add(row unsafe.Pointer, i int) error {
	valid := true
	var v int64
	switch b.kind {
	case boolKind:
		b.values = appendBit(b.values, i, *at[bool](&b.field, row))
	case int32Kind:
		v, valid = b.integer(row)
		b.add32(v)
	case int64Kind:
		v, valid = b.integer(row)
		b.values = binary.LittleEndian.AppendUint64(b.values, uint64(v))
	case floatKind:
		x := *at[float64](&b.field, row)
		if valid = !math.IsNaN(x); !valid {
			x = 0 // the bits of a NaN differ between processors
		}
		b.values = binary.LittleEndian.AppendUint64(b.values, math.Float64bits(x))
	case textKind:
		b.text = append(b.text, *at[string](&b.field, row)...)
		b.add32(int64(len(b.text)))
	case labelKind:
		label := *at[string](&b.field, row)
		code, listed := b.codes[label]
		if valid = listed; !listed && label != "" {
			return fmt.Errorf("column %s has no label %q", b.Name, label)
		}
		b.add32(int64(code))
	case enumKind:
		if v, valid = b.integer(row); !valid {
			v = 0
		} else if v < 0 || v >= int64(len(b.Labels)) {
			return fmt.Errorf("column %s has no label for %d", b.Name, v)
		}
		b.add32(v)
	}
	b.validity = appendBit(b.validity, i, valid)
	if !valid {
		b.nulls++
	}
	return nil
}

func (b *buffer) add32(v int64) { b.values = binary.LittleEndian.AppendUint32(b.values, uint32(v)) }

func appendBit(bits []byte, i int, set bool) []byte {
	if i%8 == 0 {
		bits = append(bits, 0)
	}
	if set {
		bits[i/8] |= 1 << (i % 8)
	}
	return bits
}

// array wraps the n elements so far. It is valid until reset.
func (b *buffer) array(n int) arrow.Array {
	buffers := []*memory.Buffer{memory.NewBufferBytes(b.validity), memory.NewBufferBytes(b.values)}
	if b.kind == textKind {
		buffers = append(buffers, memory.NewBufferBytes(b.text))
	}
	data := array.NewData(b.kind.arrowType(), n, buffers, nil, b.nulls, 0)
	if b.dictionary != nil {
		data.SetDictionary(b.dictionary.Data())
	}
	return array.MakeFromData(data)
}

func (b *buffer) reset() {
	b.validity, b.values, b.text, b.nulls = b.validity[:0], b.values[:0], b.text[:0], 0
	if b.kind == textKind {
		b.add32(0)
	}
}
