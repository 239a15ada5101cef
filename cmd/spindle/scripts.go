package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/lua51/suggest"
	"github.com/spindle-udg/spindle/internal/prompt/help"
)

func init() {
	register(scriptsCommand)
	register(copyCommand)
}

func scriptsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "scripts",
		Short: "List the built-in scripts and libraries",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			out := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			fmt.Fprintln(out, "Scripts (spindle run NAME; --help lists the parameters):")
			listBuiltins(out, kit.Scripts)
			fmt.Fprintln(out, "\nLibraries (spindle doc NAME):")
			listBuiltins(out, kit.Libraries)
			fmt.Fprintln(out, "\nspindle copy NAME writes one out for editing.")
			return out.Flush()
		},
	}
}

func listBuiltins(out io.Writer, builtins kit.Builtins) {
	for _, line := range describeBuiltins(builtins) {
		fmt.Fprintln(out, "  "+line)
	}
}

// describeBuiltins returns "name\tsummary" lines, which is also what shell completion takes.
func describeBuiltins(builtins kit.Builtins) []string {
	lines := builtins.Names()
	for i, name := range lines {
		source, _ := builtins.Source(name)
		lines[i] += "\t" + help.Summary(help.Header(source))
	}
	return lines
}

func copyCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "copy NAME [DESTINATION]",
		Short: "Write out a built-in script or library for editing",
		Long: "Write out a built-in script or library for editing, by default into the working folder.\n" +
			"DESTINATION is a file, a folder, or - for standard output. No file is ever overwritten.\n" +
			"A copy of a library beside a script is used in place of the built-in.",
		Example: "  spindle copy moser && spindle run moser.lua\n  spindle copy trim",
		Args:    cobra.RangeArgs(1, 2),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveDefault
			}
			names := append(describeBuiltins(kit.Scripts), describeBuiltins(kit.Libraries)...)
			return names, cobra.ShellCompDirectiveNoFileComp
		},
		RunE: copyBuiltin,
	}
}

func copyBuiltin(cmd *cobra.Command, args []string) error {
	name := strings.TrimSuffix(args[0], ".lua")
	source, isLibrary := kit.Libraries.Source(name)
	if !isLibrary {
		var isScript bool
		if source, isScript = kit.Scripts.Source(name); !isScript {
			hint := suggest.Hint(name, slices.Concat(kit.Scripts.Names(), kit.Libraries.Names()))
			if hint == "" {
				hint = "; spindle scripts lists them"
			}
			return fmt.Errorf("there is no built-in script or library '%s'%s", name, hint)
		}
	}
	file := path.Base(name) + ".lua" // without its folder, so that it lies beside copies of the libraries
	target := file
	if len(args) == 2 {
		if args[1] == "-" {
			_, err := io.WriteString(cmd.OutOrStdout(), source)
			return err
		}
		target = args[1]
		info, err := os.Stat(target)
		if err == nil && info.IsDir() || strings.HasSuffix(filepath.ToSlash(target), "/") {
			target = filepath.Join(target, file)
		}
	}
	if err := createFile(target, source); err != nil {
		return err
	}
	next := "run it with: spindle run " + target
	if isLibrary {
		next = "as " + name + ".lua beside a script, it is used in place of the built-in"
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "wrote %s; %s\n", target, next)
	return err
}

// createFile writes a file that must not exist, and leaves none behind if it fails.
func createFile(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already and was left as it is; give another destination", path)
	}
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err != nil {
		os.Remove(path)
	}
	return err
}
