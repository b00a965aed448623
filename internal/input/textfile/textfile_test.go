package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8":                 "aé\nb",
		"UTF-8 with a mark":     "\xef\xbb\xbfaé\nb",
		"CRLF":                  "aé\r\nb",
		"CR":                    "aé\rb",
		"Ctrl-Z":                "aé\nb\x1a",
		"Windows-1252":          "a\xe9\r\nb",
		"UTF-16LE":              "\xff\xfea\x00\xe9\x00\r\x00\n\x00b\x00",
		"UTF-16BE":              "\xfe\xff\x00a\x00\xe9\x00\n\x00b",
		"UTF-16LE with no mark": "a\x00\xe9\x00\n\x00b\x00",
		"UTF-16BE with no mark": "\x00a\x00\xe9\x00\n\x00b",
		"UTF-32LE":              "\xff\xfe\x00\x00a\x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00",
		"UTF-32BE":              "\x00\x00\xfe\xff\x00\x00\x00a\x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00b",
	} {
		text, err := Decode([]byte(data))
		if err != nil || text.Body != "aé\nb" || text.Check(text.Body) != nil {
			t.Errorf("%s: %q, %v", name, text.Body, err)
		}
	}
}

func TestOtherCodePagesAreNotGuessed(t *testing.T) {
	for name, data := range map[string]string{"1251": "\xf2\xe5\xf1\xf2", "1250": "\xa3\xf3d\x9f", "932": "\x83e\x83X"} {
		text, err := Decode([]byte("a # " + data))
		if err != nil || text.Check("a") != nil || text.Check(text.Body) == nil {
			t.Errorf("%s: only the ASCII part of %q should pass (%v)", name, text.Body, err)
		}
	}
}

func TestBinaryIsRefused(t *testing.T) {
	if _, err := Decode([]byte("ARROW1\x00\x00\xff\xff")); err == nil {
		t.Error("no error")
	}
}

func TestReadKeepsToItsLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	if _, err := Read(path, 4); err == nil || strings.Contains(err.Error(), path) {
		t.Errorf("a missing file: %v", err)
	}
	if err := os.WriteFile(path, []byte("four"), 0o600); err != nil {
		t.Fatal(err)
	}
	if data, err := Read(path, 4); string(data) != "four" || err != nil {
		t.Errorf("at the limit: %q, %v", data, err)
	}
	if _, err := Read(path, 3); err == nil {
		t.Error("no error above the limit")
	}
}
