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
	// Files are cheap to look at. The controller serves everybody, so it is asked
	// more rarely, and both less often the longer the batch takes.
	start, nextReview := time.Now(), time.Time{}
	for err == nil {
		if time.Now().Before(nextReview) {
			err = d.collect()
		} else {
			err = d.review(ctx)
			nextReview = time.Now().Add(min(max(time.Since(start)/5, 5*d.poll), time.Minute))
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
	elements, queueErr := d.queue(ctx)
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
			if !slices.Contains([]string{"None", "Priority", "Resources"}, e.reason) {
				d.noteOnce("Slurm: jobs are waiting: " + e.reason)
			}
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
	return d.submitPackets(ctx, d.options.Jobs-queued)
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
	return fmt.Errorf("a task of %s was lost on Slurm %d times; its last job said:\n%s", d.batch.Label, d.losses[index], last)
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
		if err := (order{Batch{Kind: d.batch.Kind, Tasks: tasks}, d.shared, patience}).write(d.dir, p.number); err != nil {
			return err
		}
	}
	return nil
}

// submitPackets submits up to room waiting packets. They have consecutive
// numbers, since packets are submitted in the order of their making.
func (d *dispatch) submitPackets(ctx context.Context, room int) error {
	waiting := slices.DeleteFunc(slices.Clone(d.packets), func(p *packet) bool { return p.submitted })
	for waiting = waiting[:max(min(len(waiting), room), 0)]; len(waiting) > 0 && ctx.Err() == nil; {
		array := waiting[:min(len(waiting), d.arraySize)]
		id, err := d.submit(ctx, array[0].number, len(array))
		switch {
		case err == nil:
			for _, p := range array {
				p.submitted, p.first = true, array[0].number
			}
			waiting = waiting[len(array):]
			d.note(fmt.Sprintf("Slurm: submitted %s_[0-%d] for %s", id, len(array)-1, d.batch.Label))
		case queueFull.MatchString(err.Error()) && len(array) > 1:
			d.arraySize = len(array) / 2
		case queueFull.MatchString(err.Error()):
			d.noteOnce("Slurm: the queue is full; waiting for room")
			d.arraySize, waiting = min(len(waiting), d.maxArray), nil
		case unreachable.MatchString(err.Error()):
			return d.endure(ctx, err)
		default:
			return err
		}
	}
	d.answered = time.Now()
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
		for _, path := range []string{packetPath(d.dir, p.number, ".in"), packetPath(d.dir, p.number, ".out"), d.logPath(p)} {
			os.Remove(path)
		}
	}
	os.Remove(sharedPath(d.dir, d.shared))
}
