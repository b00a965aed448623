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

	length   int
	validity []byte
	nulls    int
	values   []byte // for text, the end offset of each value
	text     []byte
}

func (b *buffer) setLabels(labels []string) error {
	b.codes = make(map[string]int32, len(labels))
	for i, label := range labels {
		if _, repeated := b.codes[label]; repeated { // pandas refuses such a dictionary
			return fmt.Errorf("column %s has the label %q twice", b.Name, label)
		}
		b.codes[label] = int32(i)
	}
	builder := array.NewStringBuilder(memory.DefaultAllocator)
	builder.AppendValues(labels, nil)
	b.dictionary = builder.NewArray()
	return nil
}

// add appends the row's value.
func (b *buffer) add(row unsafe.Pointer) error {
	switch b.kind {
	case boolKind:
		b.putBool(*at[bool](&b.field, row))
	case floatKind:
		b.putFloat(*at[float64](&b.field, row))
	case textKind, labelKind:
		return b.putText(*at[string](&b.field, row))
	default:
		v, valid := b.integer(row)
		switch {
		case !valid:
			b.put(0, false)
		case b.kind == enumKind && (v < 0 || v >= int64(len(b.Labels))):
			return fmt.Errorf("column %s has no label for %d", b.Name, v)
		default:
			b.put(v, true)
		}
	}
	return nil
}

// put appends an element, given its bits.
func (b *buffer) put(bits int64, valid bool) {
	switch b.kind {
	case boolKind:
		b.values = appendBit(b.values, b.length, bits != 0)
	case int64Kind, floatKind:
		b.values = binary.LittleEndian.AppendUint64(b.values, uint64(bits))
	case textKind:
		b.add32(int64(len(b.text)))
	default:
		b.add32(bits)
	}
	b.validity = appendBit(b.validity, b.length, valid)
	if b.length++; !valid {
		b.nulls++
	}
}

func (b *buffer) putBool(v bool) {
	if v {
		b.put(1, true)
	} else {
		b.put(0, true)
	}
}

func (b *buffer) putFloat(x float64) {
	if math.IsNaN(x) {
		b.put(0, false)
	} else {
		b.put(int64(math.Float64bits(x)), true)
	}
}

func (b *buffer) putText(s string) error {
	if b.kind == textKind {
		b.text = append(b.text, s...)
		b.put(0, true)
		return nil
	}
	code, listed := b.codes[s]
	if !listed && s != "" {
		return fmt.Errorf("column %s has no label %q", b.Name, s)
	}
	b.put(int64(code), listed)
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

// array wraps the elements so far. It is valid until reset.
func (b *buffer) array() arrow.Array {
	buffers := []*memory.Buffer{memory.NewBufferBytes(b.validity), memory.NewBufferBytes(b.values)}
	if b.kind == textKind {
		buffers = append(buffers, memory.NewBufferBytes(b.text))
	}
	data := array.NewData(b.kind.arrowType(), b.length, buffers, nil, b.nulls, 0)
	if b.dictionary != nil {
		data.SetDictionary(b.dictionary.Data())
	}
	return array.MakeFromData(data)
}

func (b *buffer) reset() {
	b.validity, b.values, b.text = b.validity[:0], b.values[:0], b.text[:0]
	b.length, b.nulls = 0, 0
	if b.kind == textKind {
		b.add32(0)
	}
}
