package jobs

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// failing makes a command of c fail with these words for a time, on synctest's clock.
func (c *mockCluster) failing(command, words string, length time.Duration) *Slurm {
	end := time.Now().Add(length)
	c.intercept = func(name string) error {
		if name == command && time.Now().Before(end) {
			return errors.New(words)
		}
		return nil
	}
	s := c.backend(SlurmOptions{})
	s.poll = 200 * time.Millisecond
	return s
}

func TestSlurmWaitsOutPassingFaults(t *testing.T) {
	for _, fault := range [][2]string{
		{"scontrol", "slurm_load_ctl_conf error: Unable to contact slurm controller (connect failure)"},
		{"scontrol", "slurm_load_ctl_conf error: Slurm backup controller in standby mode"},
		{"sbatch", "Batch job submission failed: Rate limit exceeded. Retry momentarily"},
		{"sbatch", "Batch job submission failed: Socket timed out on send/recv operation"},
		{"sbatch", "error: Slurm job queue full, sleeping and retrying."},
		{"sbatch", "error: AssocMaxSubmitJobLimit"}, // reached by the user's other job
	} {
		synctest.Test(t, func(t *testing.T) {
			c := newMockCluster(t, echo)
			wantEchoes(t, c.failing(fault[0], fault[1], 10*time.Minute), 3)
			if strings.Count(c.notes, fault[1]) != 1 {
				t.Errorf("%q should be told once:\n%s", fault[1], c.notes)
			}
		})
	}
}

func TestSlurmWaitsAreBounded(t *testing.T) {
	for _, fault := range []struct {
		command, words, hint string
		otherJobs            bool
		wait                 time.Duration
	}{
		{"sbatch", "error: AssocMaxSubmitJobLimit", "--slurm-account", false, 4 * time.Second},
		{"sbatch", "error: QOSMaxSubmitJobPerUserLimit", "--slurm-account", false, 4 * time.Second},
		{"sbatch", "error: AssocMaxSubmitJobLimit", "--slurm-account", true, time.Hour},
		{"sbatch", "error: AssocGrpSubmitJobsLimit", "--slurm-account", false, time.Hour},
		{"sbatch", "error: Slurm job queue full", "an hour", false, time.Hour},
		{"scontrol", "Unable to contact slurm controller", "", false, maxOutage},
		{"scontrol", "Invalid user id", "", false, 0},
	} {
		synctest.Test(t, func(t *testing.T) {
			c, start := newMockCluster(t, echo), time.Now()
			if !fault.otherJobs {
				c.others = ""
			}
			_, err := collect(t.Context(), c.failing(fault.command, fault.words, 24*time.Hour), numbered(3))
			if err == nil || !strings.Contains(err.Error(), fault.words) || !strings.Contains(err.Error(), fault.hint) {
				t.Errorf("%v: got %v", fault, err)
			}
			if waited := time.Since(start); waited < fault.wait || waited > fault.wait*5/4 {
				t.Errorf("%v: waited %v", fault, waited)
			}
		})
	}
}

func TestSbatchMayRetryUnlessTheRunEnds(t *testing.T) {
	for _, interrupted := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			s := newMockCluster(t, echo).backend(SlurmOptions{})
			s.execute = func(ctx context.Context, _ string, _ ...string) (string, error) {
				select {
				case <-time.After(125 * time.Second):
					return "7\n", nil
				case <-ctx.Done():
					return "", ctx.Err()
				}
			}
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			if interrupted {
				cancel()
			}
			if id, err := s.submit(ctx, 0, 1); interrupted != (err != nil) {
				t.Errorf("interrupted: %v; got %q, %v", interrupted, id, err)
			}
		})
	}
}

func TestSlurmReplacesAJobHeldAfterAFailedStart(t *testing.T) {
	c := newMockCluster(t, echo)
	c.lose = func(packet int) bool { return packet == 0 }
	s := c.backend(SlurmOptions{Retries: 1})
	held := s.namePrefix() + "0|0|1|PENDING|launch failed requeued held\n"
	s.execute = func(ctx context.Context, name string, args ...string) (string, error) {
		if name == "scancel" && slices.Contains(args, "1_0") {
			held = ""
		}
		if name == "squeue" && len(c.sizes) == 1 {
			return held, nil
		}
		return c.execute(ctx, name, args...)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	if results, err := collect(ctx, s, numbered(1)); err != nil || results[0] == "" {
		t.Fatalf("got %q, %v", results, err)
	}
}

func TestJobThatStartsTwiceGoesOn(t *testing.T) {
	dir, batch := t.TempDir(), numbered(3)
	shared, replies := batch.sharedKey(), packetPath(dir, 0, ".out")
	if err := errors.Join(os.WriteFile(sharedPath(dir, shared), nil, 0o666),
		order{batch, shared, 0}.write(dir, 0)); err != nil {
		t.Fatal(err)
	}
	started := ""
	serve := func() {
		pool := NewLocal(only(func(ctx context.Context, task Task) ([]byte, error) {
			started += string(task.Input)
			return echo(ctx, task)
		}), 1)
		if err := ServeSlurm(t.Context(), pool, dir, 0); err != nil {
			t.Fatal(err)
		}
	}
	serve()
	if err := os.Truncate(replies, must(os.Stat(replies)).Size()-5); err != nil { // The node failed while it wrote.
		t.Fatal(err)
	}
	serve()
	serve()
	var answered []key
	must(scanFile(replies, 0, func(content []byte) error {
		r, _ := parseReply(content)
		answered = append(answered, r.key)
		return nil
	}))
	if started != "0122" || !slices.Equal(answered, batch.keys()) {
		t.Errorf("the tasks %s started, and %d replies can be read", started, len(answered))
	}
}

func TestHarmlessOptionsResembleOurOwn(t *testing.T) {
	for _, option := range []string{"--wait-all-nodes=1", "--cluster-constraint=a", "--account=a", "--exclusive",
		"-Aa", "-qe"} {
		if isOwnOption(option) {
			t.Errorf("%s is refused", option)
		}
	}
}
