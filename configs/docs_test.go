package configs

import (
	"flag"
	"os"
	"regexp"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the reference page")

const referenceHead = `# Scenario reference

Every key of a scenario. [Writing a scenario](../scenarios.md) explains files, ` + "`extends` and `--set`" + `.

<!-- Generated from the declarations in configs/scenario.go by: go test ./configs -run Reference -update -->
`

func TestReferencePageIsCurrent(t *testing.T) {
	const path = "../docs/reference/scenario.md"
	want := referenceHead + declared().Reference()
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s is stale; run go test ./configs -run Reference -update (%v)", path, err)
	}
}

func TestScenariosInTheManualLoad(t *testing.T) {
	page, err := os.ReadFile("../docs/scenarios.md")
	examples := regexp.MustCompile("(?s)```yaml\n(.*?)```").FindAllSubmatch(page, -1)
	if len(examples) == 0 {
		t.Fatalf("no examples (%v)", err)
	}
	for _, example := range examples {
		if warnings := parse(t, string(example[1])).Warnings(); warnings != nil {
			t.Errorf("%s: %q", example[1], warnings)
		}
	}
}
