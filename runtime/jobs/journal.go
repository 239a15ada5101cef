package jobs

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/klauspost/compress/zstd"

	"github.com/spindle-udg/spindle/runtime/jobs/internal/records"
)

// The first byte of a journal record.
const (
	recordResult     = 'R' // a task's key, then its result
	recordCompressed = 'Z' // the same, with the result in zstd
	recordTimeline   = 'T' // a timeline in JSON; the last one holds
	recordSize       = 'S' // a Size in JSON
)

const (
	compressFrom = 512
	// A killed process loses nothing that it wrote. Syncing is for power cuts,
	// and is too slow to do for each task.
	syncInterval = time.Second
)

// A key names a task by its content. A script that strays from its earlier
// course therefore recomputes, and is never served the result of another task.
type key [sha256.Size]byte

func (b Batch) sharedKey() key {
	hash := sha256.New()
	hash.Write([]byte(b.Kind + "\x00"))
	hash.Write(b.Shared)
	return key(hash.Sum(nil))
}

func (b Batch) keys() []key { return taskKeys(b.sharedKey(), b.Tasks) }

func taskKeys(shared key, tasks []Task) []key {
	keys := make([]key, len(tasks))
	hash := sha256.New()
	for i, task := range tasks {
		hash.Reset()
		hash.Write(binary.LittleEndian.AppendUint64(shared[:], task.Seed))
		hash.Write(task.Input)
		hash.Sum(keys[i][:0])
	}
	return keys
}

// runSubset runs the tasks at the given ascending indices, and reports them by
// their indices in the whole batch.
func runSubset(ctx context.Context, backend Backend, batch Batch, indices []int, done func(int, []byte) error) error {
	subset := batch
	subset.Tasks = make([]Task, len(indices))
	for i, index := range indices {
		subset.Tasks[i] = batch.Tasks[index]
	}
	err := backend.Run(ctx, subset, func(i int, result []byte) error { return done(indices[i], result) })
	var failure *TaskError
	if errors.As(err, &failure) {
		failure.Index = indices[failure.Index]
	}
	return err
}

var compressor = sync.OnceValue(func() *zstd.Encoder {
	encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
	return encoder
})

var decompressor = sync.OnceValue(func() *zstd.Decoder {
	decoder, _ := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(records.MaxSize), zstd.WithDecoderConcurrency(1))
	return decoder
})

// A place is where a result lies in the journal. Results stay on disk, so that
// memory does not grow with the length of a run.
type place struct {
	offset     int64
	size       int
	compressed bool
}

// A journal is the append-only file of a run's finished tasks and decisions.
type journal struct {
	timeline timeline // as found on opening
	sizes    []Size

	mutex   sync.Mutex
	file    *os.File
	end     int64
	results map[key]place
	synced  time.Time
	broken  error // nothing may follow a torn record
}

// openJournal reads the journal up to its first torn record. Unless it is
// opened for reading only, that record and what follows are cut off.
func openJournal(path string, flag int) (*journal, error) {
	file, err := os.OpenFile(path, flag, 0o666)
	if err != nil {
		return nil, err
	}
	j := &journal{file: file, results: map[key]place{}, synced: time.Now()}
	if j.end, err = records.Scan(file, 0, j.load); err == nil && flag != os.O_RDONLY {
		if err = file.Truncate(j.end); err == nil {
			_, err = file.Seek(j.end, 0)
		}
	}
	if err != nil {
		file.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return j, nil
}

func (j *journal) load(offset int64, content []byte) error {
	const prefix = 1 + len(key{})
	switch tag := content[0]; {
	case (tag == recordResult || tag == recordCompressed) && len(content) >= prefix:
		j.results[key(content[1:prefix])] = place{offset + int64(prefix), len(content) - prefix,
			tag == recordCompressed}
		return nil
	case tag == recordTimeline:
		j.timeline = timeline{}
		err := json.Unmarshal(content[1:], &j.timeline)
		if last := len(j.sizes) - 1; last >= 0 && j.sizes[last].Step > j.timeline.Steps {
			j.sizes = sizesUpTo(j.sizes, j.timeline.Steps)
		}
		return err
	case tag == recordSize:
		var size Size
		err := json.Unmarshal(content[1:], &size)
		j.sizes = append(j.sizes, size)
		return err
	}
	return fmt.Errorf("unknown record at byte %d", offset)
}

func sizesUpTo(sizes []Size, step int64) []Size {
	return slices.DeleteFunc(sizes, func(size Size) bool { return size.Step > step })
}

// append needs the mutex.
func (j *journal) append(parts ...[]byte) error {
	if j.broken != nil {
		return j.broken
	}
	written, err := records.Write(j.file, parts...)
	j.end += int64(written)
	if err == nil && time.Since(j.synced) > syncInterval {
		err = j.file.Sync()
		j.synced = time.Now()
	}
	j.broken = err
	return err
}

func (j *journal) appendJSON(tag byte, value any) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return j.append([]byte{tag}, text)
}

func (j *journal) store(k key, result []byte) error {
	tag := byte(recordResult)
	if len(result) >= compressFrom {
		tag, result = recordCompressed, compressor().EncodeAll(result, nil)
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if err := j.append([]byte{tag}, k[:], result); err != nil {
		return err
	}
	j.results[k] = place{j.end - int64(len(result)), len(result), tag == recordCompressed}
	return nil
}

func (j *journal) lookup(k key) (result []byte, found bool, err error) {
	j.mutex.Lock()
	at, found := j.results[k]
	j.mutex.Unlock()
	if !found {
		return nil, false, nil
	}
	result = make([]byte, at.size)
	if _, err = j.file.ReadAt(result, at.offset); err == nil && at.compressed {
		result, err = decompressor().DecodeAll(result, nil)
	}
	return result, true, err
}

// Journaled returns a back end that serves the tasks which the run has finished
// before, and passes the others on and records them. Failures are not recorded:
// their cause, such as a full disk, may be gone next time.
func (r *Run) Journaled(backend Backend) Backend { return journaled{r, backend} }

type journaled struct {
	run     *Run
	backend Backend
}

func (j journaled) Run(ctx context.Context, batch Batch, done func(int, []byte) error) error {
	keys := batch.keys()
	var missing []int
	for index, k := range keys {
		result, found, err := j.run.journal.lookup(k)
		switch {
		case err != nil:
			return j.run.check(err)
		case ctx.Err() != nil:
			return ctx.Err()
		case !found:
			missing = append(missing, index)
		default:
			if err := done(index, result); err != nil {
				return err
			}
		}
	}
	if len(missing) == 0 {
		return nil
	}
	return runSubset(ctx, j.backend, batch, missing, func(index int, result []byte) error {
		if err := j.run.journal.store(keys[index], result); err != nil {
			return j.run.check(err)
		}
		j.run.tick()
		return done(index, result)
	})
}
