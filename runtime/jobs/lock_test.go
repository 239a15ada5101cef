//go:build unix

package jobs

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// A failingLock gives these errors, and then the lock.
type failingLock []error

func (l *failingLock) Close() error { return nil }

func (l *failingLock) TryLock() (bool, error) {
	if len(*l) == 0 {
		return true, nil
	}
	err := (*l)[0]
	*l = (*l)[1:]
	return false, err
}

func lockWith(path string, faults ...error) (*folderLock, error) {
	l := &folderLock{path: path, system: (*failingLock)(&faults)}
	return l, l.acquire()
}

func TestLockFileIsOpenForWriting(t *testing.T) {
	path := filepath.Join(must(filepath.EvalSymlinks(t.TempDir())), lockName)
	l := newFolderLock(path)
	if err := l.acquire(); err != nil {
		t.Fatal(err)
	}
	defer l.release()
	links, _ := filepath.Glob("/proc/self/fd/*")
	for _, link := range links {
		if target, _ := os.Readlink(link); target == path {
			if must(os.Lstat(link)).Mode()&0o200 == 0 {
				t.Error("NFS would refuse the lock: its file is open only for reading")
			}
			return
		}
	}
	t.Skip("/proc does not show the open files")
}

func TestLockOutlastsALostDescriptor(t *testing.T) {
	path := filepath.Join(t.TempDir(), lockName)
	if _, err := lockWith(path, syscall.EBADF); err != nil {
		t.Error(err)
	}
	if _, err := lockWith(path, syscall.EIO, syscall.EIO); !errors.Is(err, syscall.EIO) {
		t.Errorf("a lasting fault gave %v", err)
	}
}

func TestSignatureStandsInForALock(t *testing.T) {
	ended := exec.Command("true")
	if err := ended.Run(); err != nil {
		t.Fatal(err)
	}
	for _, noLocks := range []error{syscall.ENOLCK, syscall.ENOSYS, syscall.EOPNOTSUPP} {
		path := filepath.Join(t.TempDir(), lockName)
		first := must(lockWith(path, noLocks))
		if _, err := lockWith(path, noLocks); !errors.Is(err, errInUse) {
			t.Errorf("%v: a second holder got %v", noLocks, err)
		}
		first.release()
		must(lockWith(path, noLocks))

		for host, free := range map[string]bool{must(os.Hostname()): true, "another-node": false} {
			if err := os.WriteFile(path, fmt.Appendln(nil, ended.Process.Pid, host), 0o666); err != nil {
				t.Fatal(err)
			}
			_, err := lockWith(path, noLocks)
			if free != (err == nil) || !free && !strings.Contains(err.Error(), host) {
				t.Errorf("%v: after a process on %s, got %v", noLocks, host, err)
			}
		}
	}
}
