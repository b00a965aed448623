//go:build unix

package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// fake puts shell scripts on the PATH, in place of Slurm's commands.
func fake(t *testing.T, scripts map[string]string) (bin string) {
	bin = t.TempDir()
	for name, script := range scripts {
		if err := os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\n"+script+"\n"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", bin)
	return bin
}

func TestSubmit(t *testing.T) {
	bin := fake(t, map[string]string{
		"sbatch": `printf '%s|' "$@" >> "$0.args"; echo 'a notice from the site'; echo '41;cluster'`,
		"netsim": `printf '%s|' "$@"`,
	})
	dir := filepath.Join(t.TempDir(), `it's "a" $HOME; dir`)
	s, err := Submit(t.Context(), Request{Dir: dir, Name: "my study", Program: filepath.Join(bin, "netsim"),
		Shards: 9, Open: []int{0, 1, 2, 5, 7, 8}, Jobs: 2, Options: []string{"--time=5"}})
	if err != nil || s.Array != "41" || s.Tasks != 6 {
		t.Fatalf("got %+v (%v)", s, err)
	}
	args, _ := os.ReadFile(filepath.Join(bin, "sbatch.args"))
	for _, want := range []string{"|--job-name=netsim-my study|", "|--cpus-per-task=2|--array=0-2,5,7-8|--time=5|", "|--dependency=singleton,afterany:41|--time=5|"} {
		if !strings.Contains(string(args), want) {
			t.Errorf("no %s in %s", want, args)
		}
	}
	t.Setenv("SLURM_ARRAY_TASK_ID", "5")
	for script, want := range map[string]string{"sweep.sh": "sweep|" + dir + "|--jobs|2|--shard|6/9|", "merge.sh": "merge|" + dir + "|"} {
		if out, err := exec.Command("/bin/sh", filepath.Join(s.Logs, script)).Output(); err != nil || string(out) != want {
			t.Errorf("%s ran %s (%v)", script, out, err)
		}
	}
}

func TestRefusalIsPassedOn(t *testing.T) {
	bin := fake(t, map[string]string{"sbatch": "echo 'sbatch: error: invalid partition' >&2; exit 1"})
	_, err := Submit(t.Context(), Request{Dir: t.TempDir(), Program: filepath.Join(bin, "sbatch"), Shards: 1, Open: []int{0}})
	if err == nil || err.Error() != "sbatch: error: invalid partition" {
		t.Errorf("got %v", err)
	}
}

func TestArrayLimit(t *testing.T) {
	for config, want := range map[string]int{
		"echo 'MaxArraySize     = 40'": 40,
		"echo 'MaxArraySize = 9000'; echo 'SchedulerParameters = a,max_array_tasks=7'": 7,
		"echo 'MaxArraySize = 9000'": 2000,
		"exit 1":                     1001,
	} {
		fake(t, map[string]string{"scontrol": config})
		if got := ArrayLimit(t.Context(), 2000); got != want {
			t.Errorf("%s: got %d, want %d", config, got, want)
		}
	}
}
