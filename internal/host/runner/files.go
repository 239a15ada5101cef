package runner

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/files"
	"github.com/spindle-udg/spindle/runtime/jobs"
)

// Path returns the path of name in the run's folder, and makes the folders that
// lead to it. A session that is not a run gets a new folder at its first call.
func (r *Runner) Path(name string) (string, error) {
	if name != "" && !filepath.IsLocal(name) {
		return "", fmt.Errorf("%q does not lie within the run folder", name)
	}
	if jobs.Reserved(name) {
		return "", fmt.Errorf("the name %q belongs to the record of the run; choose another", name)
	}
	folder, err := r.folder()
	if err != nil {
		return "", err
	}
	r.report.taken = r.report.taken || filepath.Clean(name) == reportName
	if parent := filepath.Dir(name); parent != "." {
		err = r.session.Files.MakeFolder(filepath.Join(folder, parent))
	}
	return filepath.Join(folder, name), err
}

// restartAppendedFiles empties a file of the run folder when the script first
// opens it for appending, because a resumed script writes all its lines again.
func (r *Runner) restartAppendedFiles() {
	open, ok := r.session.L.GetField(r.session.Loaded().RawGetString("io"), "open").(*lua.LFunction)
	if !ok || !open.IsG {
		return
	}
	original := open.GFunction
	open.GFunction = func(L *lua.LState) int {
		path := L.CheckString(1)
		if strings.Contains(L.OptString(2, "r"), "a") && r.run.Stale(path) &&
			r.session.Files.Allow(path, files.Write) == nil {
			_ = os.Truncate(path, 0) // It need not exist.
		}
		return original(L)
	}
}
