package jobs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// A mockCluster answers as Slurm's commands do, and runs jobs on goroutines.
// The command's tests use a real one.
type mockCluster struct {
	t         *testing.T
	dir       string
	worker    Worker
	config    string
	limit     int // on jobs in the queue
	nodes     int
	intercept func(name string) error // may fail a command before it acts
	lose      func(packet int) bool
	others    string // the user's other jobs, as squeue lists them

	mutex       sync.Mutex
	jobs        []*mockJob
	submissions [][]string
	sizes       []int
	notes       string
	running     sync.WaitGroup
}

type mockJob struct {
	name                  string
	array, offset, packet int
	cancel                context.CancelFunc // nil while pending
}

func newMockCluster(t *testing.T, worker Worker) *mockCluster {
	c := &mockCluster{
		t: t, dir: filepath.Join(t.TempDir(), "slurm"), worker: worker,
		config: "MaxArraySize = 1001\n", limit: 1000, nodes: 1000,
		intercept: func(string) error { return nil }, lose: func(int) bool { return false },
		others: "some | other job|N/A|99|RUNNING|None\n",
	}
	t.Cleanup(c.running.Wait)
	return c
}

func (c *mockCluster) backend(options SlurmOptions) *Slurm {
	program := filepath.Join(c.t.TempDir(), "program")
	if err := os.WriteFile(program, nil, 0o666); err != nil {
		c.t.Fatal(err)
	}
	s := NewSlurm(c.dir, options, []string{program}, func(text string) { c.notes += text + "\n" })
	s.poll, s.execute = time.Millisecond, c.execute
	return s
}

func (c *mockCluster) execute(_ context.Context, name string, args ...string) (output string, err error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if err := c.intercept(name); err != nil {
		return "", err
	}
	switch name {
	case "scontrol":
		return c.config, nil
	case "sbatch":
		return c.sbatch(args)
	case "scancel":
		c.jobs = slices.DeleteFunc(c.jobs, func(job *mockJob) bool {
			chosen := slices.Contains(args, strconv.Itoa(job.array))
			if chosen && job.cancel != nil && !slices.Contains(args, "--state=PENDING") {
				job.cancel()
			}
			return chosen && job.cancel == nil
		})
		return "", nil
	}
	output = c.others
	for _, job := range c.jobs {
		state := map[bool]string{true: "PENDING", false: "RUNNING"}[job.cancel == nil]
		output += fmt.Sprintf("%s|%d|%d|%s|None\n", job.name, job.offset, job.array, state)
	}
	return output, nil
}

func (c *mockCluster) sbatch(args []string) (string, error) {
	var name string
	var last int
	for _, arg := range args {
		_, _ = fmt.Sscanf(arg, "--job-name=%s", &name)
		_, _ = fmt.Sscanf(arg, "--array=0-%d", &last)
	}
	if len(c.jobs)+last >= c.limit {
		return "", errors.New("sbatch: error: QOSMaxSubmitJobPerUserLimit")
	}
	first, _ := strconv.Atoi(args[len(args)-1])
	c.submissions, c.sizes = append(c.submissions, args), append(c.sizes, last+1)
	for offset := range last + 1 {
		c.jobs = append(c.jobs, &mockJob{name: name, array: len(c.sizes), offset: offset, packet: first + offset})
	}
	c.schedule()
	return fmt.Sprintf("%d;cluster\n", len(c.sizes)), nil
}

func (c *mockCluster) schedule() {
	for _, job := range c.jobs[:min(c.nodes, len(c.jobs))] {
		if job.cancel != nil {
			continue
		}
		ctx, cancel := context.WithCancel(c.t.Context())
		job.cancel = cancel
		lost := c.lose(job.packet)
		c.running.Go(func() {
			if !lost {
				_ = ServeSlurm(ctx, NewLocal(only(c.worker), 1), c.dir, job.packet)
			}
			c.mutex.Lock()
			defer c.mutex.Unlock()
			c.jobs = slices.DeleteFunc(c.jobs, func(other *mockJob) bool { return other == job })
			c.schedule()
		})
	}
}

func slowly(delay time.Duration) Worker {
	return func(ctx context.Context, task Task) ([]byte, error) {
		time.Sleep(delay)
		return echo(ctx, task)
	}
}

func TestSlurmPassesOptionsAndSplitsArrays(t *testing.T) {
	c := newMockCluster(t, echo)
	c.config += "SchedulerParameters = defer,max_array_tasks=3\n"
	s := c.backend(SlurmOptions{Partition: "p", Account: "a b", Time: "5", Memory: "1G", Extra: []string{"--qos=x"},
		Batch: 2})
	wantEchoes(t, s, 13)
	if want := []int{3, 3, 1}; !slices.Equal(c.sizes, want) {
		t.Errorf("arrays of %v, want %v", c.sizes, want)
	}
	if want := []string{"--partition=p", "--account=a b", "--time=5", "--mem=1G",
		"--qos=x"}; !slices.Equal(c.submissions[0][:5], want) {
		t.Errorf("sbatch got %q", c.submissions[0])
	}
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(c.dir); err == nil {
		t.Error("the folder was left behind")
	}
}

func TestSlurmRespectsQueueLimits(t *testing.T) {
	c := newMockCluster(t, slowly(5*time.Millisecond))
	c.limit = 3
	wantEchoes(t, c.backend(SlurmOptions{Batch: 1}), 12)

	c = newMockCluster(t, slowly(5*time.Millisecond))
	wantEchoes(t, c.backend(SlurmOptions{Batch: 1, Jobs: 2}), 7)
	if slices.Max(c.sizes) > 2 {
		t.Errorf("arrays of %v exceed the jobs allowed", c.sizes)
	}
}

func TestSlurmOutlastsAnOutageButNotARefusal(t *testing.T) {
	c, calls := newMockCluster(t, echo), map[string]int{}
	c.intercept = func(name string) error {
		if calls[name]++; name != "scontrol" && calls[name] <= 2 {
			return errors.New("Unable to contact slurm controller (connect failure)")
		}
		return nil
	}
	wantEchoes(t, c.backend(SlurmOptions{}), 3)

	c.intercept = func(name string) error {
		return map[string]error{"sbatch": errors.New("invalid partition specified")}[name]
	}
	if _, err := collect(t.Context(), c.backend(SlurmOptions{}), numbered(1)); err == nil ||
		!strings.Contains(err.Error(), "invalid partition") {
		t.Fatalf("got %v", err)
	}
}

func TestSlurmResubmitsLostTasksABoundedNumberOfTimes(t *testing.T) {
	c := newMockCluster(t, echo)
	c.lose = func(packet int) bool { return packet < 4 }
	wantEchoes(t, c.backend(SlurmOptions{Retries: 2, Batch: 3}), 5)

	c = newMockCluster(t, echo)
	c.lose = func(int) bool { return true }
	_, err := collect(t.Context(), c.backend(SlurmOptions{Retries: 2}), numbered(1))
	if err == nil || !strings.Contains(err.Error(), "lost on Slurm 3 times") || len(c.sizes) != 3 {
		t.Fatalf("got %v after %d submissions", err, len(c.sizes))
	}
}

func TestSlurmBatchesShortTasks(t *testing.T) {
	regrouped := make(chan struct{})
	c := newMockCluster(t, func(ctx context.Context, task Task) ([]byte, error) {
		if string(task.Input) != "0" {
			<-regrouped
		}
		return echo(ctx, task)
	})
	c.nodes = 1
	c.intercept = func(name string) error {
		if name == "scancel" {
			close(regrouped)
		}
		return nil
	}
	s := c.backend(SlurmOptions{})
	wantEchoes(t, s, 60)
	wantEchoes(t, s, 5)
	if want := []int{60, 1, 1}; !slices.Equal(c.sizes, want) || strings.Contains(c.notes, "ended early") {
		t.Errorf("arrays of %v, want %v\n%s", c.sizes, want, c.notes)
	}
}

func TestSlurmSpreadsTasksThatProveLong(t *testing.T) {
	c := newMockCluster(t, slowly(10*time.Millisecond))
	s := c.backend(SlurmOptions{})
	s.target = time.Millisecond
	s.observe("test", time.Microsecond)
	wantEchoes(t, s, 6)
	if want := []int{1, 5}; !slices.Equal(c.sizes, want) {
		t.Errorf("arrays of %v, want %v", c.sizes, want)
	}
}

func TestSlurmReportsTheLowestFailure(t *testing.T) {
	c := newMockCluster(t, func(ctx context.Context, task Task) ([]byte, error) {
		switch string(task.Input) {
		case "0":
			return slowly(20*time.Millisecond)(ctx, task)
		case "1":
			time.Sleep(10 * time.Millisecond)
		case "3":
			<-ctx.Done() // The test ends only if this job is cancelled.
		}
		return task.Input, errors.New("no")
	})
	results, err := collect(t.Context(), c.backend(SlurmOptions{}), numbered(4))
	var failure *TaskError
	if !errors.As(err, &failure) || failure.Index != 1 || string(failure.Partial) != "1" || results[0] == "" {
		t.Fatalf("got %q, %v", results, err)
	}
	c.running.Wait()
}

func TestSlurmReattaches(t *testing.T) {
	var started atomic.Int32
	proceed := make(chan struct{})
	ctx, kill := context.WithCancel(t.Context())
	c := newMockCluster(t, func(ctx context.Context, task Task) ([]byte, error) {
		if started.Add(1) == 3 {
			kill()
		}
		<-proceed
		return echo(ctx, task)
	})
	// Like a killed process, the first one fails to cancel its jobs.
	c.intercept = func(name string) error { return map[string]error{"scancel": errors.New("killed")}[name] }
	if _, err := collect(ctx, c.backend(SlurmOptions{}), numbered(3)); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	time.AfterFunc(20*time.Millisecond, func() { close(proceed) })
	wantEchoes(t, c.backend(SlurmOptions{}), 3)
	if started.Load() != 3 || len(c.sizes) != 1 {
		t.Errorf("%d tasks were started by %d submissions", started.Load(), len(c.sizes))
	}
}

func TestSlurmOptionsThatWouldBreakArraysAreRefused(t *testing.T) {
	for _, option := range []string{"--array=1-3", "-Jname", "--wait", "--output=x", "script.sh", "--out=x",
		"--clust=a", "-vW"} {
		if err := (SlurmOptions{Extra: []string{option}}).Check(); err == nil ||
			!strings.Contains(err.Error(), option) {
			t.Errorf("%s: got %v", option, err)
		}
	}
}
