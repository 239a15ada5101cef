package sat

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
)

// Solvers give their answer in up to three places: their output, their exit code,
// and, in MiniSat's family, a result file. Any one will do, and they must agree.

// verdicts holds the words for each status, with or without an "s" before them.
var verdicts = map[string]Status{
	"SATISFIABLE": Satisfiable, "SAT": Satisfiable,
	"UNSATISFIABLE": Unsatisfiable, "UNSAT": Unsatisfiable,
	"UNKNOWN": Unknown, "INDETERMINATE": Unknown, "INDET": Unknown,
}

var exitCodes = map[int]Status{10: Satisfiable, 20: Unsatisfiable}

// A reply is what one run of a solver has told.
type reply struct {
	variables int
	status    Status
	answered  bool
	model     []bool // nil until it gives one

	exit       error
	complaints lastBytes // its standard error
	remarks    lastBytes // output that is neither a comment nor an answer
	comment    string    // the last one
}

func (r *reply) tell(status Status) error {
	if r.answered && status != r.status {
		return fmt.Errorf("cannot make sense of its answer, which is both %v and %v", r.status, status)
	}
	r.status, r.answered = status, true
	return nil
}

func (r *reply) assign(literals []string) error {
	if r.model == nil {
		r.model = make([]bool, r.variables+1)
	}
	for _, word := range literals {
		l, err := strconv.Atoi(word)
		if err != nil || l > r.variables || l < -r.variables {
			return fmt.Errorf("its model holds %.40q, which is not a literal of the formula", word)
		}
		r.model[max(l, -l)] = l > 0
	}
	return nil
}

// eachLine visits the words of every line that has any.
func (r *reply) eachLine(text io.Reader, visit func(words []string) error) error {
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, 1<<20+12*r.variables) // a model may be one line
	for lines.Scan() {
		if words := strings.Fields(lines.Text()); len(words) > 0 {
			if err := visit(words); err != nil {
				return err
			}
		}
	}
	return lines.Err()
}

func (r *reply) readOutput(output io.Reader) error {
	return r.eachLine(output, func(words []string) error {
		status, isVerdict := verdicts[words[len(words)-1]]
		switch {
		case isVerdict && (len(words) == 1 || len(words) == 2 && words[0] == "s"):
			return r.tell(status)
		case words[0] == "s" && len(words) == 2:
			return fmt.Errorf("cannot make sense of its answer %.40q", words[1])
		case words[0] == "v":
			return r.assign(words[1:])
		case words[0] != "c":
			fmt.Fprintln(&r.remarks, strings.Join(words, " "))
		case len(words) > 1:
			r.comment = strings.Join(words[1:], " ")
		}
		return nil
	})
}

// readResult reads a result file: a verdict, a model, or both.
func (r *reply) readResult(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return nil // The solver may not have come that far.
	}
	defer file.Close()
	return r.eachLine(file, func(words []string) error {
		if status, isVerdict := verdicts[words[0]]; isVerdict {
			return r.tell(status)
		}
		return r.assign(words)
	})
}

// readExit takes the exit code into account. CaDiCaL at a limit gives no
// answer at all, only comments and the code 0.
func (r *reply) readExit() error {
	if failure, ok := errors.AsType[*exec.ExitError](r.exit); ok {
		if status, isVerdict := exitCodes[failure.ExitCode()]; isVerdict {
			r.exit = nil
			return r.tell(status)
		}
	}
	if !r.answered && (r.exit != nil || len(r.remarks) > 0 || r.comment == "") {
		return errors.New(`it gave no answer, by a line such as "s SATISFIABLE" or by the exit code 10 or 20`)
	}
	return nil
}

// explain adds to err how the solver ended, and its own last words.
func (r *reply) explain(err error) error {
	said := strings.TrimSpace(string(r.complaints))
	if r.exit != nil {
		err = fmt.Errorf("%w (%w)", err, r.exit)
	}
	if r.exit != nil || !r.answered {
		said = cmp.Or(strings.TrimSpace(string(r.remarks)+said), r.comment)
	}
	if said != "" {
		err = fmt.Errorf("%w; it said %.600q", err, said)
	}
	return err
}

// lastBytes keeps the end of what is written to it.
type lastBytes []byte

func (b *lastBytes) Write(p []byte) (int, error) {
	const limit = 300
	*b = append(*b, p[max(len(p)-limit, 0):]...)
	*b = (*b)[max(len(*b)-limit, 0):]
	return len(p), nil
}
