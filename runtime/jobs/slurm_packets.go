package jobs

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/spindle-udg/spindle/runtime/jobs/internal/records"
	"github.com/spindle-udg/spindle/runtime/textio"
)

// Packet n is two files of records. n.in holds the batch's shared key, the patience
// and the kind, then each task as its seed and input.
// The job appends replies to n.out. These
// files pass between two copies of one program, and are gone when a batch ends.

func packetPath(dir string, number int, ending string) string {
	return filepath.Join(dir, strconv.Itoa(number)+ending)
}

func sharedPath(dir string, shared key) string {
	return filepath.Join(dir, fmt.Sprintf("%x.shared", shared[:12]))
}

// An order is the content of a packet. Its batch lacks the shared data.
type order struct {
	Batch
	shared   key
	patience time.Duration // after which the job starts no more tasks; 0 for none
}

func (o order) write(dir string, number int) error {
	// A network file system may remember for a minute that a file is missing, but
	// looks afresh at the content of one that is opened.
	if err := os.WriteFile(packetPath(dir, number, ".out"), nil, 0o666); err != nil {
		return err
	}
	return textio.WriteFile(packetPath(dir, number, ".in"), func(w io.Writer) error {
		_, err := records.Write(w, binary.LittleEndian.AppendUint64(o.shared[:], uint64(o.patience)), []byte(o.Kind))
		for i := 0; i < len(o.Tasks) && err == nil; i++ {
			_, err = records.Write(w, binary.LittleEndian.AppendUint64(nil, o.Tasks[i].Seed), o.Tasks[i].Input)
		}
		return err
	})
}

func scanFile(path string, offset int64, visit func(content []byte) error) (int64, error) {
	file, err := os.Open(path)
	if err != nil {
		return offset, err
	}
	defer file.Close()
	return records.Scan(file, offset, func(_ int64, content []byte) error { return visit(content) })
}

func readOrder(dir string, number int) (o order, err error) {
	path := packetPath(dir, number, ".in")
	_, err = scanFile(path, 0, func(content []byte) error {
		switch {
		case o.Kind == "" && len(content) > len(o.shared)+8:
			o.shared, content = key(content), content[len(o.shared):]
			o.patience, o.Kind = time.Duration(binary.LittleEndian.Uint64(content)), string(content[8:])
		case o.Kind != "" && len(content) >= 8:
			o.Tasks = append(o.Tasks, Task{Seed: binary.LittleEndian.Uint64(content), Input: content[8:]})
		}
		return nil
	})
	if err == nil && len(o.Tasks) == 0 {
		err = fmt.Errorf("%s is damaged", path)
	}
	return o, err
}

// errImpatient ends a job whose tasks are longer than was guessed.
var errImpatient = errors.New("the packet takes too long")

// A reply is the outcome of one task of a packet. One without a key hands back the rest.
type reply struct {
	key     key
	length  time.Duration
	failed  bool
	message string
	result  []byte
}

const replyHeader = len(key{}) + 8 + 1 + 4

func (r reply) write(w io.Writer) error {
	header := append(binary.LittleEndian.AppendUint64(r.key[:], uint64(r.length)), 0)
	if r.failed {
		header[len(header)-1] = 1
	}
	header = binary.LittleEndian.AppendUint32(header, uint32(len(r.message)))
	_, err := records.Write(w, header, []byte(r.message), r.result)
	return err
}

func parseReply(content []byte) (r reply, ok bool) {
	if len(content) < replyHeader {
		return r, false
	}
	fields, rest := content[len(r.key):replyHeader], content[replyHeader:]
	size := int64(binary.LittleEndian.Uint32(fields[9:]))
	if size > int64(len(rest)) {
		return r, false
	}
	return reply{
		key: key(content), length: time.Duration(binary.LittleEndian.Uint64(fields)), failed: fields[8] != 0,
		message: string(rest[:size]), result: rest[size:],
	}, true
}

// unanswered returns the tasks that an earlier start of the same job has left: a site
// may have jobs requeued whatever they ask. It cuts off a reply that was torn then,
// which would hide all later ones.
func unanswered(batch Batch, replies *os.File) (tasks []Task, err error) {
	answered, closed := map[key]bool{}, false
	end, err := records.Scan(replies, 0, func(_ int64, content []byte) error {
		r, _ := parseReply(content)
		answered[r.key] = true
		closed = closed || r.failed || r.key == key{}
		return nil
	})
	if err != nil || closed {
		return nil, err
	}
	for i, k := range batch.keys() {
		if !answered[k] {
			tasks = append(tasks, batch.Tasks[i])
		}
	}
	if info, err := replies.Stat(); err != nil || info.Size() == end {
		return tasks, err
	}
	return tasks, replies.Truncate(end)
}

// ServeSlurm is the work of one Slurm job: it runs a packet of the folder dir on
// backend. Each result is written as it comes, so a job that is preempted loses
// only the tasks in hand.
//
// It is plumbing, not for users.
func ServeSlurm(ctx context.Context, backend Backend, dir string, packet int) error {
	o, err := readOrder(dir, packet)
	if err != nil {
		return err
	}
	batch, shared := o.Batch, o.shared
	if batch.Shared, err = os.ReadFile(sharedPath(dir, shared)); err != nil {
		return err
	}
	if batch.sharedKey() != shared {
		return fmt.Errorf("%s is damaged", sharedPath(dir, shared))
	}
	replies, err := os.OpenFile(packetPath(dir, packet, ".out"), os.O_RDWR|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	defer replies.Close()
	if batch.Tasks, err = unanswered(batch, replies); err != nil || len(batch.Tasks) == 0 {
		return err
	}
	keys, start, last, synced := batch.keys(), time.Now(), time.Now(), time.Time{}
	err = backend.Run(ctx, batch, func(index int, result []byte) error {
		err := reply{key: keys[index], length: time.Since(last), result: result}.write(replies)
		if err == nil && time.Since(synced) > syncInterval {
			err, synced = replies.Sync(), time.Now()
		}
		if last = time.Now(); err == nil && o.patience > 0 && last.Sub(start) > o.patience {
			return errImpatient
		}
		return err
	})
	var failure *TaskError
	if errors.Is(err, errImpatient) {
		err = reply{}.write(replies)
	} else if errors.As(err, &failure) {
		err = reply{key: keys[failure.Index], failed: true, message: failure.Message,
			result: failure.Partial}.write(replies)
	}
	return errors.Join(err, replies.Sync())
}
