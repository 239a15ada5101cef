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
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newRun(dir string, limit time.Duration) *Run {
	return must(Create(dir, Settings{Script: "s.lua"}, []byte("-- script"), limit))
}

func resume(dir string, more time.Duration) *Run { return must(Resume(dir, more, func(*Settings) {})) }

// A search is a script whose tasks take a second each, on synctest's clock.
type search struct {
	rounds   int
	computed atomic.Int32
}

func (s *search) play(t *testing.T, r *Run) string {
	t.Helper()
	ctx := r.Start(t.Context())
	pool := NewLocal(only(func(ctx context.Context, task Task) ([]byte, error) {
		select {
		case <-time.After(time.Second):
			s.computed.Add(1)
		case <-ctx.Done():
		}
		return echo(ctx, task)
	}), 2)
	var err error
	fmt.Fprintln(r, "timed:", r.Timed())
	for round := 1; err == nil; round++ {
		batch, finished := numbered(4), 0
		batch.Shared = []byte{byte(round)}
		err = r.Map(ctx, pool, batch, true, func(int, []byte) error { finished++; return nil })
		line := fmt.Sprintf("round %d: %d\n", round, finished)
		fmt.Fprint(r, line)
		err = errors.Join(err, r.Best(Size{Vertices: 100 - round}, ".vtx", func(w io.Writer) error {
			_, err := io.WriteString(w, line)
			return err
		}))
		if r.Stopping() || round >= s.rounds && !r.More() {
			break
		}
	}
	if err := r.Close(errors.Join(err, ctx.Err())); err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(must(os.ReadFile(r.Path(outputName)))), "\n", "; ")
}

func (s *search) want(t *testing.T, r *Run, want string) {
	t.Helper()
	if got := s.play(t, r); got != want {
		t.Fatalf("got  %s\nwant %s", got, want)
	}
	computed := s.computed.Load()
	defer s.computed.Store(computed)
	original := must(Open(r.dir))
	again := must(Repeat(original, t.TempDir(), original.Settings()))
	s.play(t, again)
	comparisons := Compare(original, again.Record)
	if len(comparisons) != 2 ||
		slices.ContainsFunc(comparisons, func(c Comparison) bool { return c.Verdict != Identical }) {
		t.Fatalf("the repetition gives %v", comparisons)
	}
}

func TestTimeLimitIsRepeatedAndExtended(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir, s := t.TempDir(), &search{rounds: 1}
		s.want(t, newRun(dir, 3500*time.Millisecond), "timed: true; round 1: 4; round 2: 2; ")
		if _, err := Resume(dir, 0, nil); !errors.Is(err, ErrFinished) {
			t.Fatal(err)
		}
		r := resume(dir, 2500*time.Millisecond)
		s.want(t, r, "timed: true; round 1: 4; round 2: 4; round 3: 2; ")
		if s.computed.Load() != 10 || len(r.Sizes()) != 3 {
			t.Errorf("%d tasks computed, sizes %v", s.computed.Load(), r.Sizes())
		}
		if kept := must(os.ReadFile(r.Path("earlier/1/best-uncertified.vtx"))); string(kept) != "round 2: 2\n" {
			t.Errorf("the earlier best is %q", kept)
		}
	})
}

func TestFinishedSearchGetsTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir, s := t.TempDir(), &search{rounds: 2}
		s.want(t, newRun(dir, 0), "timed: false; round 1: 4; round 2: 4; ")
		s.want(t, resume(dir, 1500*time.Millisecond), "timed: false; round 1: 4; round 2: 4; round 3: 2; ")
	})
}

func TestSignalOnlyPauses(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir, s := t.TempDir(), &search{rounds: 3}
		r := newRun(dir, 0)
		time.AfterFunc(1500*time.Millisecond, r.Stop)
		s.want(t, r, "timed: false; round 1: 2; ")
		r = resume(dir, 0)
		time.AfterFunc(2500*time.Millisecond, r.Halt)
		s.want(t, r, "timed: false; round 1: 4; ")
		s.want(t, resume(dir, 0), "timed: false; round 1: 4; round 2: 4; round 3: 4; ")
		if s.computed.Load() != 12 {
			t.Errorf("%d tasks computed", s.computed.Load())
		}
	})
}

func TestScriptThatDoesNotAskIsHalted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for asks, grace := range map[bool]time.Duration{false: graceIfNeverAsked, true: graceIfAsked} {
			r, start := newRun(t.TempDir(), time.Hour), time.Now()
			ctx := r.Start(t.Context())
			if asks {
				r.More()
			}
			<-ctx.Done()
			if err := r.Close(ctx.Err()); err != nil || r.Status() != Halted || time.Since(start) != time.Hour+grace {
				t.Errorf("%v, %s after %v", err, r.Status(), time.Since(start))
			}
		}
	})
}

func TestLoopThatIgnoresTheAnswerIsHalted(t *testing.T) {
	r := newRun(t.TempDir(), 0)
	ctx := r.Start(t.Context())
	r.Stop()
	for ctx.Err() == nil {
		r.Stopping()
	}
	if err := r.Close(ctx.Err()); err != nil || r.Status() != Halted {
		t.Fatal(err, r.Status())
	}
}

// A crash can leave any prefix of the journal, and a power cut garbage after it.
func TestResumeFromTornJournal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir, s := t.TempDir(), &search{rounds: 2}
		r := newRun(dir, 0)
		manifest := must(os.ReadFile(r.Path(manifestName)))
		want := s.play(t, r)
		whole, recomputed := must(os.ReadFile(r.Path(journalName))), int32(8)
		for size := 0; size < len(whole)+37; size += 37 {
			torn := append(slices.Clone(whole[:min(size, len(whole))]), make([]byte, size%3*10)...)
			if err := errors.Join(os.WriteFile(r.Path(journalName), torn, 0o666),
				os.WriteFile(r.Path(manifestName), manifest, 0o666)); err != nil {
				t.Fatal(err)
			}
			s.computed.Store(0)
			again := resume(dir, 0)
			if got := s.play(t, again); got != want || s.computed.Load() > recomputed || len(again.Sizes()) != 2 {
				t.Fatalf("from %d bytes: %s after %d tasks, sizes %v", size, got, s.computed.Load(), again.Sizes())
			}
			recomputed = s.computed.Load()
		}
		if recomputed != 0 {
			t.Errorf("the whole journal left %d tasks to do", recomputed)
		}
	})
}

func TestFolderHasOneWriter(t *testing.T) {
	dir := t.TempDir()
	r := newRun(dir, 0)
	if _, err := Resume(dir, 0, nil); err == nil || !strings.Contains(err.Error(), "in use") {
		t.Errorf("resuming a locked folder: %v", err)
	}
	if err := r.Close(nil); err != nil {
		t.Fatal(err)
	}
	if _, err := Create(dir, Settings{}, nil, 0); err == nil || !strings.Contains(err.Error(), "already holds a run") {
		t.Errorf("overwriting: %v", err)
	}
	if a, b := must(NewFolder(dir, "x")), must(NewFolder(dir, "x")); a == b {
		t.Errorf("two new folders are both %s", a)
	}
}

func TestBadManifestsAreRefused(t *testing.T) {
	const head = `{"format": "spindle run", "version": 1, "script": "a", `
	for text, want := range map[string]string{
		``:   "cannot be read",
		`[]`: "cannot be read",
		`{}`: "not the record",
		`{"format": "spindle run", "version": 2, "sources": 1}`:  "version 2",
		head + `"sources": {"a": "../etc"}, "status": "halted"}`: "not SHA-256",
		head + `"sources": {"a": "0"}, "status": "Done"}`:        "is unknown",
		"{\n\"seed\": -1}": "run.json:2",
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, manifestName), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Open(dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func BenchmarkJournaledTask(b *testing.B) {
	r := newRun(b.TempDir(), 0)
	defer r.Close(nil)
	batch := numbered(b.N)
	b.ResetTimer()
	must(collect(r.Start(b.Context()), r.Journaled(NewLocal(only(echo), 2)), batch))
}
