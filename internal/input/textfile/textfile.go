// Package textfile reads text as people's editors and spreadsheets save it.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Text is a decoded file.
type Text struct {
	Body string // UTF-8, without a byte-order mark, every line ending in \n alone

	// guessed is set for a legacy code page that does not look like Windows-1252.
	guessed bool
}

// Check refuses a piece of the text that may have been decoded wrongly. Readers call it on
// what they use, so that a comment in an unknown code page does no harm.
func (t Text) Check(piece string) error {
	if t.guessed && strings.ContainsFunc(piece, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return errors.New("this text is in an unknown code page; save the file as UTF-8")
	}
	return nil
}

// Read returns a file's bytes, and refuses more than limit of them. Its errors do not repeat the path.
func Read(path string, limit int) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	defer f.Close()
	var data bytes.Buffer
	if info, err := f.Stat(); err == nil { // a buffer that has to grow takes twice the file's size
		data.Grow(int(min(info.Size(), int64(limit))) + 1 + bytes.MinRead)
	}
	if _, err := data.ReadFrom(io.LimitReader(f, int64(limit)+1)); err != nil {
		return nil, withoutPath(err)
	}
	return data.Bytes(), CheckSize(data.Bytes(), limit)
}

// CheckSize refuses more than limit bytes.
func CheckSize(data []byte, limit int) error {
	if len(data) > limit {
		return fmt.Errorf("the file is larger than the limit of %g MB", float64(limit)/1e6)
	}
	return nil
}

func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

// Decode reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and else Windows-1252.
func Decode(data []byte) (Text, error) {
	var t Text
	enc := wideEncoding(data)
	if enc == nil {
		data = bytes.TrimPrefix(data, []byte("\ufeff"))
		if !utf8.Valid(data) {
			enc, t.guessed = charmap.Windows1252, !looksWestern(data)
		}
	}
	if enc != nil {
		var err error
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return t, fmt.Errorf("the file's encoding is damaged; save it as UTF-8: %w", err)
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return t, errors.New("this is not a text file: it holds zero bytes")
	}
	t.Body = strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x1a") // DOS tools end a file with Ctrl-Z
	t.Body = strings.ReplaceAll(strings.ReplaceAll(t.Body, "\r\n", "\n"), "\r", "\n")
	return t, nil
}

// wideEncoding recognises a byte-order mark, or the zero bytes of a first character in ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case len(data) < 2:
		return nil
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\xfe\xff"), data[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case starts("\xff\xfe"), data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	return nil
}

// looksWestern reports whether the bytes above ASCII are accented letters and common signs of
// Windows-1252, at most two in a row. Other scripts come in longer runs.
func looksWestern(data []byte) bool {
	const signs = "\x80\x85\x91\x92\x93\x94\x96\x97\xa0\xa7\xa9\xab\xb0\xb1\xb2\xb5\xbb"
	run := 0
	for _, b := range data {
		if b < utf8.RuneSelf {
			run = 0
		} else if run++; run > 2 || b < 0xc0 && strings.IndexByte(signs, b) < 0 {
			return false
		}
	}
	return true
}
