package files

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Sandbox lists the folders, with all below them, that a session may use.
type Sandbox struct {
	Read  []string
	Write []string // may be read too
	Load  []string // only files named *.lua, and only as code
}

// ErrOutside is the cause of every refusal of a path.
var ErrOutside = errors.New("it is outside the folders that the sandbox allows")

// With returns a copy of s that may also write in folder. A nil s stays nil.
func (s *Sandbox) With(folder string) *Sandbox {
	if s == nil {
		return nil
	}
	return &Sandbox{Read: s.Read, Write: append(slices.Clip(s.Write), folder), Load: s.Load}
}

// within finds an allowed folder that holds path, and calls use with path's
// name in it. The name keeps its ".." parts: after a link they do not cancel
// what precedes them, and os.Root follows both as the system does.
func (s *Sandbox) within(path string, mode Mode, use func(root *os.Root, name string) error) error {
	folders := s.Write
	if mode != Write {
		folders = slices.Concat(folders, s.Read)
	}
	if mode == Load && filepath.Ext(path) == ".lua" {
		folders = slices.Concat(folders, s.Load)
	}
	full, err := absolute(path)
	if err != nil {
		return err
	}
	err = ErrOutside
	for _, folder := range folders {
		for _, spelling := range spellings(folder) {
			name, found := strings.CutPrefix(full+separator, strings.TrimSuffix(spelling, separator)+separator)
			if !found {
				continue
			}
			if err = inRoot(spelling, "."+separator+name, use); err == nil {
				return nil
			}
		}
	}
	return err
}

const separator = string(filepath.Separator)

func inRoot(folder, name string, use func(root *os.Root, name string) error) error {
	root, err := os.OpenRoot(folder)
	if err != nil {
		return err
	}
	defer root.Close()
	err = use(root, strings.TrimRight(name, separator))
	// Package os does not export this error.
	if err != nil && strings.HasSuffix(err.Error(), "path escapes from parent") {
		return ErrOutside
	}
	return err
}

// absolute is filepath.Abs, except that it resolves only the ".." parts at the
// start of path, which climb from a folder known to be free of links.
func absolute(path string) (string, error) {
	if separator != "/" {
		return filepath.Abs(path) // Windows itself cancels ".." before it follows links
	}
	start := "/"
	if !filepath.IsAbs(path) {
		var err error
		if start, err = filepath.Abs("."); err == nil {
			start, err = filepath.EvalSymlinks(start)
		}
		if err != nil {
			return "", err
		}
	}
	parts := slices.DeleteFunc(strings.Split(path, "/"), func(part string) bool { return part == "" || part == "." })
	for ; len(parts) > 0 && parts[0] == ".."; parts = parts[1:] {
		start = filepath.Dir(start)
	}
	return strings.Join(append([]string{strings.TrimSuffix(start, "/")}, parts...), "/"), nil
}

// spellings returns the absolute name of a folder, without and with its links.
func spellings(folder string) []string {
	given, err := absolute(folder)
	if given == "" && err == nil {
		given = separator
	}
	resolved, err := filepath.EvalSymlinks(given)
	if err != nil {
		return nil
	}
	return slices.Compact([]string{resolved, given})
}

// staysInside fails if name, or a link below it, leads out of root.
func staysInside(root *os.Root, name string) error {
	info, err := root.Stat(name)
	if errors.Is(err, fs.ErrNotExist) {
		// Once the missing folder is made, a ".." behind it could lead anywhere.
		if slices.Contains(strings.Split(name, separator), "..") {
			return fmt.Errorf("the sandbox does not allow .. in the path of a new file: %w", ErrOutside)
		}
		return nil
	}
	if err != nil || !info.IsDir() {
		return err
	}
	folder, err := root.OpenRoot(name)
	if err != nil {
		return err
	}
	defer folder.Close()
	return fs.WalkDir(folder.FS(), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type()&fs.ModeSymlink != 0 {
			_, err = folder.Stat(path)
		}
		return err
	})
}

// Remove deletes a file or an empty folder.
func (s *Sandbox) Remove(path string) error {
	return failure(Write, path, s.within(path, Write, (*os.Root).Remove))
}

// Rename moves a plain file. Moving a link, or a folder that holds one, would
// change where it leads after that was checked.
func (s *Sandbox) Rename(from, to string) error {
	err := s.within(from, Write, func(root *os.Root, name string) error {
		info, err := root.Lstat(name)
		if err == nil && !info.Mode().IsRegular() {
			return errors.New("the sandbox allows only plain files to be renamed")
		}
		return err
	})
	if err != nil {
		return failure(Write, from, err)
	}
	if err := s.within(to, Write, staysInside); err != nil {
		return failure(Write, to, err)
	}
	return os.Rename(from, to)
}
