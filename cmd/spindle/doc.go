package main

import (
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spindle-udg/spindle/internal/prompt/help"
)

func init() { register(docCommand) }

func docCommand() *cobra.Command {
	var markdown, definitions bool
	cmd := &cobra.Command{
		Use:     "doc [NAME]",
		Short:   "Show the Lua reference",
		Long:    "Show a module, a type or a function of the Lua reference. Any other word is searched for.",
		Example: "  spindle doc graph\n  spindle doc Graph:within\n  spindle doc --luals > spindle.d.lua",
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return help.Load().Names(), cobra.ShellCompDirectiveNoFileComp
		},
	}
	cmd.Flags().BoolVar(&markdown, "markdown", false, "print the whole reference as Markdown")
	cmd.Flags().BoolVar(&definitions, "luals", false, "print definitions for the Lua language server")
	cmd.MarkFlagsMutuallyExclusive("markdown", "luals")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		manual := help.Load()
		var page string
		switch {
		case len(args) > 0 && (markdown || definitions):
			err = errors.New("--markdown and --luals print the whole reference, and take no name")
		case markdown:
			page = manual.Markdown()
		case definitions:
			page = manual.Definitions()
		case len(args) == 0:
			page = manual.Overview()
		default:
			page, err = manual.Lookup(strings.Join(args, " "))
		}
		if err == nil {
			_, err = io.WriteString(cmd.OutOrStdout(), page)
		}
		return err
	}
	return cmd
}
