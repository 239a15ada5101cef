package jobs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spindle-udg/spindle/runtime/textio"
)

// SlurmOptions says how tasks are submitted. Empty fields leave Slurm's defaults.
type SlurmOptions struct {
	Partition string   `json:"partition,omitempty"`
	Account   string   `json:"account,omitempty"`
	Time      string   `json:"time,omitempty"`   // of one job, as sbatch writes it
	Memory    string   `json:"memory,omitempty"` // of one job, as sbatch writes it
	Extra     []string `json:"extra,omitempty"`  // further arguments of sbatch
	Jobs      int      `json:"jobs,omitempty"`   // the most jobs in the queue at once; 0 means 256
	Batch     int      `json:"batch,omitempty"`  // tasks per job; 0 chooses by their length
	Retries   int      `json:"retries"`          // how often a lost task is submitted again
}

const (
	defaultSlurmJobs = 256
	// Short tasks are packed into jobs of about this length.
	targetJobLength = 30 * time.Second
	programName     = "spindle"
	jobScriptName   = "job.sh"
)

// Slurm runs tasks as job arrays, over a folder that all nodes share.
//
// Tasks are written to numbered packets, and each array element works through
// one packet. A job's name holds the number of its first packet, so the folder
// and squeue tell all: there is no record of submissions that a crash could spoil.
type Slurm struct {
	dir     string
	options SlurmOptions
	command []string
	note    func(string)
	poll    time.Duration
	target  time.Duration
	execute func(ctx context.Context, name string, args ...string) (string, error)

	mutex      sync.Mutex // one batch at a time
	maxArray   int        // 0 until the first batch
	nextPacket int
	pace       map[string]*pace // by label
}

// pace is what is known of the length of tasks.
type pace struct {
	total time.Duration
	tasks int
}

// NewSlurm returns a back end that works in dir, an absolute path. A job runs command
// with two more arguments, which that program must pass to [ServeSlurm]. The
// program is copied into dir, so it may be rebuilt or lie on a local disk.
// Events worth telling the user go to note.
func NewSlurm(dir string, options SlurmOptions, command []string, note func(string)) *Slurm {
	if options.Jobs <= 0 {
		options.Jobs = defaultSlurmJobs
	}
	return &Slurm{
		dir: dir, options: options, command: command, note: note,
		poll: 200 * time.Millisecond, execute: slurmCommand, target: targetJobLength, pace: map[string]*pace{},
	}
}

// prepare writes what every job needs.
func (s *Slurm) prepare(ctx context.Context) error {
	if s.maxArray > 0 {
		return nil
	}
	if name := os.Getenv("SBATCH_CLUSTERS"); name != "" {
		s.note("Slurm: SBATCH_CLUSTERS is ignored, since squeue would not follow it; set SLURM_CLUSTERS to use " + name)
	}
	maxArray, err := s.arrayLimit(ctx)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(s.dir, 0o777); err != nil {
		return err
	}
	program := filepath.Join(s.dir, programName)
	if err := errors.Join(copyFile(s.command[0], program), os.Chmod(program, 0o755)); err != nil {
		return err
	}
	words := slices.Concat([]string{program}, s.command[1:], []string{s.dir})
	for i, word := range words {
		words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	err = textio.WriteFile(filepath.Join(s.dir, jobScriptName), func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "#!/bin/sh\nexec %s \"$(($1 + SLURM_ARRAY_TASK_ID))\"\n", strings.Join(words, " "))
		return err
	})
	if err == nil {
		s.maxArray = maxArray
	}
	return err
}

// Run implements [Backend]. It takes over the jobs and results that an earlier
// process left for the same tasks, and cancels its jobs when it returns.
func (s *Slurm) Run(ctx context.Context, batch Batch, done func(int, []byte) error) error {
	if len(batch.Tasks) == 0 || ctx.Err() != nil {
		return ctx.Err()
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	err := s.prepare(ctx)
	if err == nil {
		d := newDispatch(s, batch, done)
		defer d.clear()
		err = d.run(ctx)
	}
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// Close cancels the folder's jobs, also those of an earlier process, and removes
// the folder.
func (s *Slurm) Close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if _, err := os.Stat(s.dir); err != nil {
		return nil
	}
	if err := s.cancel(func(int) bool { return true }); err != nil {
		return err
	}
	s.maxArray = 0
	return os.RemoveAll(s.dir)
}

// packetSize returns how many of count tasks go into one job. If that rests on a
// guess of their length, patience is when the job should hand back the rest.
func (s *Slurm) packetSize(label string, count int) (size int, patience time.Duration) {
	if s.options.Batch > 0 {
		return s.options.Batch, 0
	}
	size = max((count+s.options.Jobs-1)/s.options.Jobs, 1)
	if p := s.pace[label]; p != nil {
		mean := max(p.total/time.Duration(p.tasks), time.Microsecond)
		if guess := min(int(s.target/mean), count); guess > size {
			return guess, 2 * s.target
		}
	}
	return size, 0
}

func (s *Slurm) observe(label string, length time.Duration) {
	if s.pace[label] == nil {
		s.pace[label] = &pace{}
	}
	s.pace[label].total += length
	s.pace[label].tasks++
}

func copyFile(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	return textio.WriteFile(to, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	})
}
