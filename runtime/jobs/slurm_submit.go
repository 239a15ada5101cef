package jobs

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"time"
)

// Slurm gives its reasons only in words. A refusal is one of three kinds: a
// limit on queued jobs, which a smaller or later array may meet; an outage,
// which is waited out; and anything else, which ends the run.
var (
	// The user's own jobs count towards these limits, and nobody else's.
	ownLimit    = regexp.MustCompile(`AssocMaxSubmitJobLimit|QOSMaxSubmitJobPerUserLimit`)
	submitLimit = regexp.MustCompile(`(?i)(Max|Grp)Submit`)
	// sbatch has itself tried for two minutes when it says this.
	clusterFull = regexp.MustCompile(`(?i)temporarily (un|disabled)|queue full`)
	outage      = regexp.MustCompile(`(?i)timed out|unable to contact|zero bytes|signal: |rate limit exceeded|` +
		`connection (failure|refused|reset)|in standby mode|missing socket|endpoint is not connected`)
)

const (
	// How long to wait for room that none of the run's own jobs will make.
	maxWaitForRoom = time.Hour
	// How often an empty queue may be called full. A job that has just ended can still count.
	maxHopelessRefusals = 5
)

// refusals is what is known since sbatch last accepted a job, or one was in the queue.
type refusals struct {
	since    time.Time
	hopeless int
}

// submitPackets submits as many waiting packets as may be queued. They have
// consecutive numbers, since packets are submitted in the order of their making.
func (d *dispatch) submitPackets(ctx context.Context, queued, usersJobs int) error {
	waiting := slices.DeleteFunc(slices.Clone(d.packets), func(p *packet) bool { return p.submitted })
	waiting = waiting[:max(min(len(waiting), d.options.Jobs-queued), 0)]
	for len(waiting) > 0 && ctx.Err() == nil {
		array := waiting[:min(len(waiting), d.arraySize)]
		id, err := d.submit(ctx, array[0].number, len(array))
		switch {
		case err == nil:
			for _, p := range array {
				p.submitted, p.first = true, array[0].number
			}
			waiting, queued, d.refused = waiting[len(array):], queued+len(array), refusals{}
			d.note(fmt.Sprintf("Slurm: submitted %s_[0-%d] for %s", id, len(array)-1, d.batch.Label))
		case clusterFull.MatchString(err.Error()):
			d.arraySize = max(len(array)/2, 1)
			return d.waitForRoom(err, queued, usersJobs)
		case submitLimit.MatchString(err.Error()) && len(array) > 1:
			d.arraySize = len(array) / 2
		case submitLimit.MatchString(err.Error()):
			d.arraySize = min(len(waiting), d.maxArray)
			return d.waitForRoom(err, queued, usersJobs)
		case outage.MatchString(err.Error()):
			return d.endure(ctx, err)
		default:
			return err
		}
	}
	d.answered = time.Now()
	return nil
}

// waitForRoom returns an error once it is clear that waiting will not help.
func (d *dispatch) waitForRoom(refusal error, queued, usersJobs int) error {
	d.answered = time.Now()
	if queued > 0 || d.refused.since.IsZero() {
		d.refused = refusals{since: time.Now()}
	}
	if queued+usersJobs == 0 && ownLimit.MatchString(refusal.Error()) {
		d.refused.hopeless++
	}
	const hint = "The account or its QOS may be one that cannot submit: choose another with --slurm-account"
	switch {
	case d.refused.hopeless >= maxHopelessRefusals:
		return fmt.Errorf("%w\nYou have no job in the queue, so waiting will make no room. %s", refusal, hint)
	case time.Since(d.refused.since) > maxWaitForRoom && submitLimit.MatchString(refusal.Error()):
		return fmt.Errorf("%w\nNo job was accepted for an hour. %s", refusal, hint)
	case time.Since(d.refused.since) > maxWaitForRoom:
		return fmt.Errorf("%w\nNo job was accepted for an hour", refusal)
	}
	d.noteOnce(fmt.Sprintf("Slurm: waiting for room in the queue: %v", refusal))
	return nil
}
