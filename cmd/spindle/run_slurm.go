package main

import (
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/spindle-udg/spindle/internal/host/runner"
	"github.com/spindle-udg/spindle/runtime/jobs"
)

const (
	slurmJobName   = "slurm-job"
	defaultRetries = 3
)

func init() { register(slurmJobCommand) }

type slurmFlags struct {
	enabled        bool
	given          jobs.SlurmOptions
	batch, retries uint64
}

func (f *slurmFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.retries = defaultRetries
	flags.BoolVar(&f.enabled, "slurm", false, "send the tasks to Slurm; --jobs then limits the jobs in the queue")
	flags.StringVar(&f.given.Partition, "slurm-partition", "",
		"the partition's `NAME`; this and the next flags imply --slurm")
	flags.StringVar(&f.given.Account, "slurm-account", "", "the account's `NAME`")
	flags.StringVar(&f.given.Time, "slurm-time", "", "the `LIMIT` of one job, as for sbatch --time")
	flags.StringVar(&f.given.Memory, "slurm-memory", "", "the `SIZE` of one job, as for sbatch --mem")
	flags.StringArrayVar(&f.given.Extra, "slurm-option", nil,
		"a further `OPTION` of sbatch, such as --qos=long; may be repeated")
	flags.Var(rangeFlag{&f.batch, 1, 1 << 30}, "slurm-batch", "tasks per job (default: by their length)")
	flags.Var(rangeFlag{&f.retries, 0, 1000}, "slurm-retries", "how often a lost task is submitted again")
}

// options returns the recorded options as the flags change them, or nil for local workers.
func (f *slurmFlags) options(cmd *cobra.Command, recorded *jobs.SlurmOptions) (*jobs.SlurmOptions, error) {
	o, enabled := jobs.SlurmOptions{Retries: defaultRetries}, recorded != nil
	if enabled {
		o = *recorded
	}
	changes := map[string]func(){
		"slurm-partition": func() { o.Partition = f.given.Partition },
		"slurm-account":   func() { o.Account = f.given.Account },
		"slurm-time":      func() { o.Time = f.given.Time },
		"slurm-memory":    func() { o.Memory = f.given.Memory },
		"slurm-option":    func() { o.Extra = f.given.Extra },
		"slurm-batch":     func() { o.Batch = int(f.batch) },
		"slurm-retries":   func() { o.Retries = int(f.retries) },
	}
	for name, change := range changes {
		if cmd.Flags().Changed(name) {
			change()
			enabled = true
		}
	}
	if cmd.Flags().Changed("slurm") {
		enabled = f.enabled
	}
	if !enabled {
		return nil, nil
	}
	if count := cmd.Flags().Lookup("jobs"); count.Changed {
		o.Jobs, _ = strconv.Atoi(count.Value.String()) // the flag has checked it
	}
	return &o, o.Check()
}

// connectSlurm returns the cluster of a run, or nil if its tasks stay here.
// release cancels all its jobs, also those from before the run left the cluster.
func connectSlurm(run *jobs.Run, tell func(string)) (cluster jobs.Backend, release func(), err error) {
	program, err := os.Executable()
	options := run.Settings().Slurm
	if options == nil {
		options, err = &jobs.SlurmOptions{}, nil
	}
	slurm := jobs.NewSlurm(run.SlurmFolder(), *options, []string{program, slurmJobName}, tell)
	if run.Settings().Slurm != nil {
		cluster = slurm
	}
	return cluster, func() {
		if err := slurm.Close(); err != nil {
			tell("warning: " + err.Error())
		}
	}, err
}

func slurmJobCommand() *cobra.Command {
	return &cobra.Command{
		Use:    slurmJobName + " FOLDER PACKET",
		Short:  "Work through one packet of tasks; Slurm jobs call this",
		Hidden: true,
		Args:   cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			packet, err := strconv.Atoi(args[1])
			if err != nil {
				return err
			}
			record, err := jobs.Open(filepath.Dir(args[0]))
			if err != nil {
				return err
			}
			config := new(runFlags).configFor(cmd, record.Settings())
			config.Workers, _ = strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK")) // unset unless it was asked for
			config.Workers = max(config.Workers, 1)
			return runner.Serve(cmd.Context(), config, record, packet)
		},
	}
}
