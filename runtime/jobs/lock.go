package jobs

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"syscall"

	"github.com/gofrs/flock"
)

// A folderLock keeps a second process from writing a run folder.
//
// It is a lock of the file system, which ends with its process. Clusters also
// have file systems without locks: Lustre mounted so, or NFS without its lock
// daemon. There the holder signs the lock file instead. That stops a user's
// second command, though not two that start in the same instant.
type folderLock struct {
	path   string
	system systemLock
	signed bool
}

type systemLock interface {
	TryLock() (bool, error)
	Close() error
}

var errInUse = errors.New("in use by another process")

func newFolderLock(path string) *folderLock {
	// NFS gives an exclusive lock only on a file that is open for writing.
	return &folderLock{path: path,
		system: flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))}
}

func (l *folderLock) acquire() error {
	locked, err := l.system.TryLock()
	// NFS lost the descriptor's state; this opens a new one.
	if errors.Is(err, syscall.EBADF) || errors.Is(err, syscall.EIO) {
		locked, err = l.system.TryLock()
	}
	switch {
	case errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK):
		return l.sign()
	case err == nil && !locked:
		return errInUse
	}
	return err
}

func (l *folderLock) sign() error {
	here, err := os.Hostname()
	if err != nil {
		return err
	}
	signature, _ := os.ReadFile(l.path) // Writing will report a fault.
	var process int
	var host string
	_, err = fmt.Fscan(strings.NewReader(string(signature)), &process, &host)
	if err == nil && (host != here || isAlive(process)) {
		return fmt.Errorf("%w (%d on %s). This file system has no locks: if that process has ended, delete %s",
			errInUse, process, host, l.path)
	}
	l.signed = true
	return os.WriteFile(l.path, fmt.Appendln(nil, os.Getpid(), here), 0o666)
}

func isAlive(id int) bool {
	process, err := os.FindProcess(id)
	if err != nil {
		return false
	}
	defer process.Release() //nolint:errcheck // nothing was started
	return !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

func (l *folderLock) release() {
	if l.signed {
		_ = os.Truncate(l.path, 0) // A signature that stays is that of an ended process.
	}
	l.system.Close()
}
