// Package cli holds what the programs share: parsing, exit statuses, messages, progress and interruption.
//
// A program is a kong grammar that embeds [Common]. The Run method of each command may ask for
// a context.Context, a *[Console] and a *[Common].
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/multum/multum/internal/base/version"
)

const (
	statusSuccess = 0
	statusFailure = 1
	statusUsage   = 2
)

// Common holds the flags of every program. Embed it in the root of the grammar.
type Common struct {
	Device   string           `env:"MULTUM_DEVICE" placeholder:"NAME|INDEX" help:"Vulkan device, by part of its name or by its index. By default: discrete, then integrated, then CPU."`
	Validate bool             `help:"Run Khronos validation with synchronisation checks, and fail on any message."`
	Version  kong.VersionFlag `help:"Print the version and exit."`
}

func (c *Common) common() *Common { return c }

// Grammar is a pointer to a kong grammar that embeds [Common].
type Grammar interface{ common() *Common }

// Program describes one executable.
type Program struct {
	Name        string
	Description string
	// Examples are whole command lines. The help of a command shows those that start with it.
	Examples []string
	// Options go to kong after this package's own: mappers, variables, flag groups.
	Options []kong.Option
}

// Main runs the command that the process's arguments select, on the calling goroutine, and exits.
// Ctrl-C and SIGTERM cancel the command's context and end the process even if the command ignores that.
func (p Program) Main(grammar Grammar) {
	console := NewConsole(p.Name, os.Stdout, os.Stderr)
	ctx := watchSignals(console)
	args := os.Args[1:]
	if runtime.GOOS == "windows" {
		args = expandWildcards(args)
	}
	status := p.Run(ctx, grammar, args, console)
	exitIfInterrupted(ctx, console)
	exit(status)
}

// Run parses args, runs the selected command, reports its error and returns the exit status.
func (p Program) Run(ctx context.Context, grammar Grammar, args []string, console *Console) int {
	answered := false // by --help or --version
	parser := kong.Must(grammar, append([]kong.Option{
		kong.Name(p.Name),
		kong.Description(p.Description),
		kong.Writers(console.Stdout, console.stderr),
		kong.Exit(func(int) { answered = true }),
		kong.Vars{"version": p.Name + " " + version.String()},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, FlagsLast: true, WrapUpperBound: 110}),
		kong.Help(p.printHelp),
		kong.Bind(console, grammar.common()),
		kong.BindTo(ctx, (*context.Context)(nil)),
	}, p.Options...)...)

	parsed, err := parser.Parse(joinNegatives(args))
	if answered {
		return statusSuccess
	}
	if failed, ok := errors.AsType[*kong.ParseError](err); ok {
		parsed, err = failed.Context, usageError{err}
	}
	if parsed != nil {
		err = cmp.Or(mistypedCommand(parsed, err != nil), err)
	}
	if err == nil {
		err = parsed.Run()
	}

	if err == nil {
		return statusSuccess
	}
	if _, ok := errors.AsType[usageError](err); ok {
		console.Notef("%v (see %s --help)", err, p.commandPath(parsed))
		return statusUsage
	}
	if ctx.Err() == nil { // after an interruption, errors are only its echo
		console.Notef("%v", err)
	}
	return statusFailure
}

// commandPath returns the program's name followed by the selected command, as a user types them.
func (p Program) commandPath(parsed *kong.Context) string {
	if parsed == nil {
		return p.Name
	}
	command := parsed.Selected()
	if command == nil || command.Parent.DefaultCmd == command {
		return p.Name
	}
	return p.Name + " " + command.Name
}

func (p Program) printHelp(options kong.HelpOptions, parsed *kong.Context) error {
	if err := kong.DefaultHelpPrinter(options, parsed); err != nil {
		return err
	}
	var examples strings.Builder
	prefix := p.commandPath(parsed) + " "
	for _, example := range p.Examples {
		if strings.HasPrefix(example+" ", prefix) {
			examples.WriteString("  " + example + "\n")
		}
	}
	if examples.Len() == 0 {
		return nil
	}
	_, err := io.WriteString(parsed.Stdout, "\nExamples:\n"+examples.String())
	return err
}

// Usagef returns an error that blames the command line: the program exits with status 2.
func Usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }
