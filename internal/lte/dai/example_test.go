package dai_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"netsim/internal/lte/dai"
)

// countdown gives the number of DCIs that follow.
func countdown(i, n int) int { return n - 1 - i }

func Example_newScheme() {
	schemes := []dai.Scheme{
		{Name: "countdown", Bits: 2, Granularity: 1, Sequence: countdown, Doc: "A 2-bit count of the DCIs that follow."},
	}
	s := &schemes[0]

	// The eNB sends six DCIs, and the UE misses the last two.
	c := dai.NewCoder(s, 32, 1)
	var got []dai.Received
	for i := range 4 {
		got = append(got, dai.Received{Value: c.Value(i, 6), Carrier: uint8(i)})
	}
	positions := make([]int, len(got))
	_, size := c.Decode(got, positions)
	fmt.Println("positions", positions, "of", size)

	// It cannot notice that it missed the first.
	sizeError, _ := dai.Exact(s, 6, 0.01)
	fmt.Printf("size error %.2e\n", sizeError)
	// Output:
	// positions [0 1 2 3] of 6
	// size error 1.00e-02
}

func TestTheManualShowsTheExample(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return strings.Join(strings.Fields(string(text)), " ")
	}
	source := read("example_test.go")
	blocks := regexp.MustCompile("```go (.*?) ```").FindAllStringSubmatch(read("../../../docs/adding-a-dai-scheme.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("the page has no Go code")
	}
	for _, block := range blocks {
		if !strings.Contains(source, block[1]) {
			t.Errorf("not in the example: %s", block[1])
		}
	}
}
