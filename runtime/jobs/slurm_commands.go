package jobs

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	cancelTimeout = 20 * time.Second
	// sbatch itself tries for two minutes while the cluster's queue is full.
	submitTimeout = 3 * time.Minute
	// If sbatch were killed halfway, a job might appear after we have cancelled all.
	submitGrace = 10 * time.Second
)

var (
	arrayLimits = regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

	// Options that would break the tie between an array element and its packet. The
	// short ones may follow others that take no value.
	ownShortOptions = regexp.MustCompile(`^-[HOQsv]*[aJDoeWM]`)
	ownOptions      = []string{"array", "job-name", "chdir", "output", "error", "wait", "wrap", "clusters", "requeue",
		"test-only"}

	// The user's defaults that would hide jobs from squeue and scancel, send them to
	// another cluster, make sbatch block, or divert a job's last words. The last
	// entry describes the job in which this process may run, not those that it submits.
	ignoredVariables = []string{
		"SQUEUE_", "SCANCEL_", "SBATCH_CLUSTERS=", "SBATCH_WAIT=", "SBATCH_ERROR=", "SLURM_CPUS_PER_TASK=",
	}
)

// isOwnOption also knows the abbreviations that sbatch takes.
func isOwnOption(option string) bool {
	name, _, _ := strings.Cut(option, "=")
	name, isLong := strings.CutPrefix(name, "--")
	if !isLong {
		return ownShortOptions.MatchString(option)
	}
	return slices.ContainsFunc(ownOptions, func(own string) bool { return strings.HasPrefix(own, name) })
}

// Check reports whether the options are usable and Slurm's commands are installed.
func (o SlurmOptions) Check() error {
	for _, option := range o.Extra {
		if isOwnOption(option) {
			return fmt.Errorf("the sbatch option %s cannot be passed on: Spindle needs it as it is", option)
		}
		if !strings.HasPrefix(option, "-") {
			return fmt.Errorf("%q is not an sbatch option: write it as --name=value", option)
		}
	}
	for _, name := range []string{"sbatch", "squeue", "scancel", "scontrol"} {
		if _, err := exec.LookPath(name); err != nil {
			return fmt.Errorf("cannot use Slurm: %s is not on PATH", name)
		}
	}
	return nil
}

func slurmCommand(ctx context.Context, name string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, name, args...)
	command.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return slices.ContainsFunc(ignoredVariables, func(start string) bool { return strings.HasPrefix(entry, start) })
	})
	var stderr bytes.Buffer
	command.Stderr = &stderr
	command.WaitDelay = time.Second
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", name, err, strings.TrimSpace(stderr.String()))
	}
	return string(output), nil
}

// configuration returns the cluster's settings, and waits for them through an outage.
func (s *Slurm) configuration(ctx context.Context) (string, error) {
	start := time.Now()
	for attempt := 0; ; attempt++ {
		config, err := s.execute(ctx, "scontrol", "show", "config")
		if err == nil || ctx.Err() != nil || !outage.MatchString(err.Error()) || time.Since(start) > maxOutage {
			return config, err
		}
		if attempt == 0 {
			s.note(fmt.Sprintf("Slurm: trying again: %v", err))
		}
		select {
		case <-time.After(s.pause(start)):
		case <-ctx.Done():
		}
	}
}

// pause returns how long to leave the controller alone. It serves everybody, so
// it is asked the more rarely the longer the work has taken.
func (s *Slurm) pause(start time.Time) time.Duration {
	return min(max(time.Since(start)/5, 5*s.poll), time.Minute)
}

// arrayLimit returns how many elements a job array may have.
func (s *Slurm) arrayLimit(ctx context.Context) (int, error) {
	config, err := s.configuration(ctx)
	if err != nil {
		return 0, err
	}
	var limits []int
	for _, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
		if limit, err := strconv.Atoi(match[1]); err == nil {
			limits = append(limits, limit)
		}
	}
	if len(limits) == 0 || slices.Min(limits) == 0 {
		return 0, errors.New("this cluster allows no job arrays: scontrol shows no MaxArraySize above 0")
	}
	return slices.Min(limits), nil
}

func (s *Slurm) namePrefix() string { return "spindle-" + hashBytes([]byte(s.dir))[:10] + "-" }

// submit submits the packets from first on as one array, and returns its job id.
func (s *Slurm) submit(ctx context.Context, first, count int) (string, error) {
	var args []string
	for _, option := range [][2]string{
		{"--partition=", s.options.Partition}, {"--account=", s.options.Account},
		{"--time=", s.options.Time}, {"--mem=", s.options.Memory},
	} {
		if option[1] != "" {
			args = append(args, option[0]+option[1])
		}
	}
	// Slurm expands % in the whole path of the output, unless that has a backslash.
	output := filepath.Join(strings.ReplaceAll(s.dir, "%", "%%"), fmt.Sprintf("%d+%%a.log", first))
	if strings.Contains(s.dir, `\`) {
		output = os.DevNull
	}
	args = append(append(args, s.options.Extra...),
		"--parsable", "--no-requeue",
		"--job-name="+s.namePrefix()+strconv.Itoa(first),
		fmt.Sprintf("--array=0-%d", count-1),
		"--output="+output, "--open-mode=append", // A job that starts twice keeps its first words.
		filepath.Join(s.dir, jobScriptName), strconv.Itoa(first))
	patient, cancel := context.WithTimeout(context.WithoutCancel(ctx), submitTimeout)
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(submitGrace, cancel) })()
	answer, err := s.execute(patient, "sbatch", args...)
	id, _, _ := strings.Cut(strings.TrimSpace(answer), ";")
	return id, err
}

// An element is one job of an array, as squeue lists it.
type element struct {
	array, state, reason string
	first                int // the array's first packet
}

// queue returns the folder's jobs that have not ended, by packet, and counts all of the user's.
func (s *Slurm) queue(ctx context.Context) (_ map[int]element, usersJobs int, err error) {
	listing, err := s.execute(ctx, "squeue", "--noheader", "--all", "--array",
		"--user="+strconv.Itoa(os.Getuid()), "--format=%j|%K|%F|%T|%r")
	if err != nil {
		return nil, 0, err
	}
	elements, prefix := map[int]element{}, s.namePrefix()
	for line := range strings.Lines(listing) {
		usersJobs++
		rest, ours := strings.CutPrefix(strings.TrimSpace(line), prefix)
		fields := strings.SplitN(rest, "|", 5)
		if !ours || len(fields) < 5 {
			continue
		}
		first, firstErr := strconv.Atoi(fields[0])
		offset, offsetErr := strconv.Atoi(fields[1])
		if firstErr != nil || offsetErr != nil {
			return nil, 0, fmt.Errorf("cannot read this line from squeue: %s", line)
		}
		elements[first+offset] = element{array: fields[2], state: fields[3], reason: fields[4], first: first}
	}
	return elements, usersJobs, nil
}

// cancel cancels the arrays that hold the chosen packets.
func (s *Slurm) cancel(chosen func(packet int) bool, filters ...string) error {
	ctx, release := context.WithTimeout(context.Background(), cancelTimeout)
	defer release()
	elements, _, err := s.queue(ctx)
	arrays := map[string]bool{}
	for packet, e := range elements {
		if chosen(packet) && e.state != "COMPLETING" {
			arrays[e.array] = true
		}
	}
	if len(arrays) > 0 {
		_, err = s.execute(ctx, "scancel",
			slices.Concat([]string{"--quiet"}, filters, slices.Sorted(maps.Keys(arrays)))...)
	}
	if err != nil {
		return fmt.Errorf("could not cancel the jobs named %s*: %w", s.namePrefix(), err)
	}
	return nil
}
