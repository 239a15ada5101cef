//go:build unix

package lua51

import (
	"context"
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// awaitInput returns when reading would not block, or when ctx ends. A read
// left pending instead would swallow the next line typed at the prompt.
func awaitInput(ctx context.Context, handle *os.File) {
	const intervalMilliseconds = 20
	connection, err := handle.SyscallConn()
	if err != nil {
		return
	}
	_ = connection.Control(func(descriptor uintptr) { // the read reports what is wrong with the file
		for ctx.Err() == nil {
			ready, err := unix.Poll([]unix.PollFd{{Fd: int32(descriptor), Events: unix.POLLIN}}, intervalMilliseconds)
			if ready != 0 && !errors.Is(err, unix.EINTR) {
				return
			}
		}
	})
}
