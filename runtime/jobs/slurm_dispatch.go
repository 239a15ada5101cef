package jobs

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spindle-udg/spindle/runtime/textio"
)

// A controller may be down for some minutes while its jobs go on.
const maxOutage = 15 * time.Minute

// A packet is the tasks of one job.
type packet struct {
	number     int
	indices    []int         // ascending
	read       int64         // how much of the replies has been taken
	lastLength time.Duration // of the task that finished last
	submitted  bool
	first      int  // the first packet of its array, once submitted
	blameless  bool // if it ends unfinished, that is no fault of its tasks
}

// A dispatch sees one batch through Slurm.
type dispatch struct {
	*Slurm
	batch   Batch
	done    func(int, []byte) error
	shared  key
	indices map[key][]int // equal tasks have one key

	finished []bool
	firstDue int // the tasks before it are finished
	losses   map[int]int
	failure  *TaskError
	packets  []*packet // by ascending number
	retired  []*packet

	arraySize int // the largest that sbatch may accept
	answered  time.Time
	refused   refusals
	regrouped bool
	noted     map[string]bool
}

func newDispatch(s *Slurm, batch Batch, done func(int, []byte) error) *dispatch {
	d := &dispatch{
		Slurm: s, batch: batch, done: done, shared: batch.sharedKey(), indices: map[key][]int{},
		finished: make([]bool, len(batch.Tasks)), losses: map[int]int{},
		arraySize: s.maxArray, answered: time.Now(), noted: map[string]bool{},
	}
	for index, k := range taskKeys(d.shared, batch.Tasks) {
		d.indices[k] = append(d.indices[k], index)
	}
	return d
}

func (d *dispatch) run(ctx context.Context) error {
	if err := d.adopt(); err != nil {
		return err
	}
	err := textio.WriteFile(sharedPath(d.dir, d.shared), func(w io.Writer) error {
		_, err := w.Write(d.batch.Shared)
		return err
	})
	// Files are cheap to look at, so that is done between the reviews.
	start, nextReview := time.Now(), time.Time{}
	for err == nil {
		if time.Now().Before(nextReview) {
			err = d.collect()
		} else {
			err = d.review(ctx)
			nextReview = time.Now().Add(d.pause(start))
		}
		switch {
		case err != nil:
		case d.firstDue == len(d.finished):
			return nil
		case d.failure != nil && d.firstDue == d.failure.Index:
			return d.failure
		default:
			select {
			case <-time.After(min(max(time.Since(start)/20, d.poll), 5*time.Second)):
			case <-ctx.Done():
				if err = d.collect(); err == nil {
					err = ctx.Err()
				}
			}
		}
	}
	return err
}

// adopt takes over the packets that an earlier process wrote for this batch.
func (d *dispatch) adopt() error {
	entries, err := os.ReadDir(d.dir)
	for _, entry := range entries {
		name, isPacket := strings.CutSuffix(entry.Name(), ".in")
		number, numberErr := strconv.Atoi(name)
		if !isPacket || numberErr != nil {
			continue
		}
		d.nextPacket = max(d.nextPacket, number+1)
		old, err := readOrder(d.dir, number)
		if err != nil || old.shared != d.shared {
			continue
		}
		p := &packet{number: number, submitted: true, blameless: true}
		for _, k := range taskKeys(d.shared, old.Tasks) {
			p.indices = append(p.indices, d.indices[k]...)
		}
		if slices.Sort(p.indices); len(p.indices) > 0 {
			d.packets = append(d.packets, p)
		}
	}
	slices.SortFunc(d.packets, func(a, b *packet) int { return a.number - b.number })
	if len(d.packets) > 0 {
		d.note(fmt.Sprintf("Slurm: reattached to %d jobs", len(d.packets)))
	}
	return err
}

func (d *dispatch) wanted(index int) bool {
	return !d.finished[index] && (d.failure == nil || index < d.failure.Index)
}

// collect delivers the replies that have come.
func (d *dispatch) collect() (err error) {
	for _, p := range d.packets {
		if p.submitted && slices.ContainsFunc(p.indices, d.wanted) {
			accept := func(content []byte) error { return d.accept(p, content) }
			if p.read, err = scanFile(packetPath(d.dir, p.number, ".out"), p.read, accept); err != nil {
				return err
			}
		}
	}
	for d.firstDue < len(d.finished) && d.finished[d.firstDue] {
		d.firstDue++
	}
	return nil
}

func (d *dispatch) accept(p *packet, content []byte) error {
	r, ok := parseReply(content)
	if !ok {
		return fmt.Errorf("a reply in %s is damaged", d.dir)
	}
	if r.key == (key{}) { // The job handed its packet back. The guess was wrong.
		p.blameless = true
		d.pace[d.batch.Label] = &pace{total: p.lastLength, tasks: 1}
	}
	p.lastLength = r.length
	for _, index := range d.indices[r.key] {
		switch {
		case !d.wanted(index):
		case r.failed:
			d.failure = &TaskError{Index: index, Message: r.message, Partial: r.result}
		default:
			d.finished[index] = true
			d.observe(d.batch.Label, r.length)
			if err := d.done(index, r.result); err != nil {
				return err
			}
		}
	}
	return nil
}

// review compares the packets with the queue, and submits what is missing there.
func (d *dispatch) review(ctx context.Context) error {
	// The queue comes first: a job that it no longer lists has written all replies.
	elements, usersJobs, queueErr := d.queue(ctx)
	if err := d.collect(); err != nil {
		return err
	}
	if queueErr != nil {
		return d.endure(ctx, queueErr)
	}
	var alive []*packet
	queued, pending := 0, 0
	for _, p := range d.packets {
		e, listed := elements[p.number]
		if listed {
			p.submitted, p.first = true, e.first // sbatch may have timed out and yet succeeded.
			queued++
		}
		if listed && e.state == "PENDING" {
			pending++
			d.lookInto(ctx, p, e)
		}
		if listed || !p.submitted {
			alive = append(alive, p)
		} else if err := d.retire(p); err != nil {
			return err
		}
	}
	d.packets = alive
	if d.worthRegrouping(pending) {
		return d.regroup()
	}
	if err := d.pack(); err != nil {
		return err
	}
	return d.submitPackets(ctx, queued, usersJobs)
}

// lookInto tells why a job waits, if that is news. A job that Slurm has held after
// a failed start would wait for ever: it is cancelled, and so counts as lost.
func (d *dispatch) lookInto(ctx context.Context, p *packet, e element) {
	if !slices.Contains([]string{"None", "Priority", "Resources"}, e.reason) {
		d.noteOnce("Slurm: jobs are waiting: " + e.reason)
	}
	if strings.Contains(strings.ReplaceAll(e.reason, "_", " "), "requeued held") {
		// If this fails, the next review finds the job again.
		_, _ = d.execute(ctx, "scancel", "--quiet", fmt.Sprintf("%s_%d", e.array, p.number-e.first))
	}
}

// endure tolerates a failure of the controller for a while.
func (d *dispatch) endure(ctx context.Context, err error) error {
	if ctx.Err() != nil || time.Since(d.answered) > maxOutage {
		return err
	}
	d.noteOnce(fmt.Sprintf("Slurm: trying again: %v", err))
	return nil
}

func (d *dispatch) noteOnce(text string) {
	if !d.noted[text] {
		d.noted[text] = true
		d.note(text)
	}
}

// retire accounts for a packet whose job has ended. Only the task in hand is
// blamed for a loss, so a packet too long for the time limit still gets through.
func (d *dispatch) retire(p *packet) error {
	d.retired = append(d.retired, p)
	at := slices.IndexFunc(p.indices, d.wanted)
	if at < 0 || p.blameless {
		return nil
	}
	index := p.indices[at]
	if d.losses[index]++; d.losses[index] <= d.options.Retries {
		d.note(fmt.Sprintf("Slurm: a job of %s ended early; submitting its tasks again", d.batch.Label))
		return nil
	}
	log, _ := os.ReadFile(d.logPath(p))
	last := strings.TrimSpace(string(log[max(len(log)-2000, 0):]))
	if last == "" {
		last = "(nothing: do the nodes share this folder?)"
	}
	return fmt.Errorf("a task of %s was lost on Slurm %d times; its last job said:\n%s", d.batch.Label,
		d.losses[index], last)
}

func (d *dispatch) logPath(p *packet) string {
	return filepath.Join(d.dir, fmt.Sprintf("%d+%d.log", p.first, p.number-p.first))
}

// worthRegrouping reports whether the first results show the waiting jobs to be
// far too short.
func (d *dispatch) worthRegrouping(pending int) bool {
	const factor = 4
	if d.regrouped || pending < factor {
		return false
	}
	last := d.packets[len(d.packets)-1]
	size, _ := d.packetSize(d.batch.Label, len(d.finished))
	return size >= factor*len(last.indices)
}

func (d *dispatch) regroup() error {
	d.regrouped = true
	for _, p := range d.packets {
		p.submitted, p.blameless = true, true
	}
	if err := d.cancel(d.owns, "--state=PENDING"); err != nil {
		d.note(err.Error())
	}
	return nil
}

func (d *dispatch) owns(number int) bool {
	_, found := slices.BinarySearchFunc(d.packets, number, func(p *packet, n int) int { return p.number - n })
	return found
}

// pack writes packets for the tasks that are in none.
func (d *dispatch) pack() error {
	packed := make([]bool, len(d.finished))
	for _, p := range d.packets {
		for _, index := range p.indices {
			packed[index] = true
		}
	}
	var loose []int
	for index := range packed {
		if !packed[index] && d.wanted(index) {
			loose = append(loose, index)
		}
	}
	size, patience := d.packetSize(d.batch.Label, len(loose))
	for indices := range slices.Chunk(loose, size) {
		tasks := make([]Task, len(indices))
		for i, index := range indices {
			tasks[i] = d.batch.Tasks[index]
		}
		p := &packet{number: d.nextPacket, indices: indices}
		d.nextPacket++
		d.packets = append(d.packets, p)
		o := order{Batch{Kind: d.batch.Kind, Tasks: tasks}, d.shared, patience}
		if err := o.write(d.dir, p.number); err != nil {
			return err
		}
	}
	return nil
}

// clear cancels the batch's jobs and removes its files.
func (d *dispatch) clear() {
	if d.firstDue < len(d.finished) {
		if err := d.cancel(d.owns); err != nil {
			d.note(err.Error())
			return // The jobs may go on, and a later process can use their results.
		}
	}
	for _, p := range slices.Concat(d.packets, d.retired) {
		os.Remove(packetPath(d.dir, p.number, ".in"))
		os.Remove(packetPath(d.dir, p.number, ".out"))
		os.Remove(d.logPath(p))
	}
	os.Remove(sharedPath(d.dir, d.shared))
}
