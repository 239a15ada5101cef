//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/spindle-udg/spindle/internal/testkit/needs"
)

// needSlurm skips unless a Slurm of one node answers. A real cluster is spared,
// and its nodes would not share the test's folder.
func needSlurm(t *testing.T) {
	t.Helper()
	// Without a configuration, Slurm's commands would search the network for one.
	if _, err := os.Stat("/etc/slurm/slurm.conf"); err == nil || os.Getenv("SLURM_CONF") != "" {
		nodes, err := exec.Command("sinfo", "--noheader", "--Node", "--format=%N").Output()
		if err == nil && len(strings.Fields(string(nodes))) == 1 {
			return
		}
	}
	needs.Missing(t, "no one-node Slurm answers; .ci/slurm starts one")
}

// Task 2 of this script runs for as long as the file "hold" exists.
const heldScript = `
local G = shapes.hexagon(1)
local sums = run.map(function(i, seed)
  os.execute("echo " .. i .. " >> tasks.log")
  if i == 2 then
    os.execute "echo ${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID > held; while [ -e hold ]; do sleep 0.05; done"
  end
  print(i, seed, math.random(1e9))
  return G + shapes.hexagon(i)
end, 6, {interruptible = true})
for i, sum in pairs(sums) do sum:write(run.path(i .. ".vtx")) end
if not run.stopping() then print(pcall(run.map, function(i) assert(i < 2, "too large") end, 2)) end
`

const oddFolder = `it's a "run" of 100%a $HOME`

// startHeld runs the script locally, then on Slurm until task 2 is in hand.
func startHeld(t *testing.T) (w workplace, p process, job string) {
	needSlurm(t)
	w = newWorkplace(t, heldScript)
	w.spindle("run", "s.lua", "--out", "local")
	w.finish(w.launch("sh", "-c", "rm held tasks.log; touch hold"), 0)
	t.Cleanup(w.release)
	p = w.start("run", "s.lua", "--out", oddFolder, "--slurm-time", "5", "--slurm-option=--comment=a test")
	w.await("task 2", func() bool { return strings.HasSuffix(w.read("held"), "\n") })
	return w, p, strings.TrimSpace(w.read("held"))
}

func (w workplace) release() { os.Remove(filepath.Join(w.dir, "hold")) }

func (w workplace) awaitEnd(job string) {
	w.await("the job to end", func() bool {
		return !strings.Contains(w.finish(w.launch("squeue", "--noheader", "--array", "--format=<%i>"), 0), "<"+job+">")
	})
}

func TestSlurmResubmitsCancelledTask(t *testing.T) {
	w, p, job := startHeld(t)
	if shown := w.finish(w.launch("scontrol", "show", "job", job), 0); !strings.Contains(shown, "TimeLimit=00:05:00") ||
		!strings.Contains(shown, "Comment=a test") {
		t.Errorf("the options were not passed on:\n%s", shown)
	}
	if logs, _ := filepath.Glob(filepath.Join(w.dir, "*", "slurm", "0+1.log")); len(logs) != 1 {
		t.Error("the job's log is not in the run folder")
	}
	w.finish(w.launch("scancel", job), 0)
	w.awaitEnd(job)
	w.release()
	w.finish(p, 0)
	w.wantSameResults("local", oddFolder)
	if started := strings.Count(w.read("tasks.log"), "2\n"); started != 2 {
		t.Errorf("task 2 started %d times", started)
	}
}

func TestSlurmReattachesAfterKill(t *testing.T) {
	w, p, _ := startHeld(t)
	w.signal(p, syscall.SIGKILL)
	w.finish(p, -1)
	p = w.start("resume", oddFolder)
	w.await("the resumed run", func() bool { return strings.Contains(w.read(oddFolder+"/log.txt"), "reattached") })
	w.release()
	w.finish(p, 0)
	w.wantSameResults("local", oddFolder)
	if w.tasksStarted() != 6 {
		t.Errorf("these tasks started: %q", w.read("tasks.log"))
	}
}

func TestSlurmCancelsOnInterrupt(t *testing.T) {
	w, p, job := startHeld(t)
	w.signal(p, os.Interrupt)
	w.finish(p, 0)
	w.awaitEnd(job)
	w.spindle("rerun", oddFolder)
}

func TestSlurmProvesCubes(t *testing.T) {
	needSlurm(t)
	graph, err := filepath.Abs("../../examples/G501.vtx")
	if err != nil {
		t.Fatal(err)
	}
	w := newWorkplace(t, "")
	w.spindle("run", "verify", "graph="+graph, "chromatic=5", "engine=lookahead", "--slurm", "--slurm-batch=8",
		"--out", "proved")
	if log := w.read("proved/log.txt"); !strings.Contains(log, "Slurm: submitted") {
		t.Errorf("no cube went to Slurm:\n%s", log)
	}
	w.spindle("rerun", "proved")
}
