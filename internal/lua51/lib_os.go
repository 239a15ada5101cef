package lua51

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"
)

func (r *Runtime) osFunctions() functions {
	return functions{
		"exit": osExit, "execute": r.osExecute, "getenv": osGetEnv, "date": osDate,
		"remove": func(L *lua.LState) int { return pushOutcome(L, checkString(L, 1), os.Remove(checkString(L, 1))) },
		"rename": func(L *lua.LState) int {
			return pushOutcome(L, checkString(L, 1), os.Rename(checkString(L, 1), checkString(L, 2)))
		},
	}
}

func osExit(L *lua.LState) int {
	exit := &ExitError{}
	if success, ok := L.Get(1).(lua.LBool); !ok {
		exit.Code = optional(L, 1, checkInt, 0)
	} else if !success {
		exit.Code = 1
	}
	throw(L, exitValue{exit})
	return 0
}

func osGetEnv(L *lua.LState) int {
	if value, ok := os.LookupEnv(checkString(L, 1)); ok {
		return pushString(L, value)
	}
	return pushAll(L, lua.LNil)
}

// shellCommand prepares the command in the first argument. It is killed if the code is cancelled while waiting for it.
func (r *Runtime) shellCommand(L *lua.LState) *exec.Cmd {
	command := exec.Command("/bin/sh", "-c", checkString(L, 1))
	if runtime.GOOS == "windows" {
		command = exec.Command("cmd", "/c", checkString(L, 1))
	}
	if handle, ok := r.options.Stdin.(*os.File); ok {
		command.Stdin = handle
	}
	command.Stdout, command.Stderr = r.options.Stdout, r.options.Stderr
	command.WaitDelay = 100 * time.Millisecond // for children that keep its output open
	return command
}

// await returns the exit status of a command that has started.
func (r *Runtime) await(command *exec.Cmd) int {
	stop := context.AfterFunc(r.Context(), func() { _ = command.Process.Kill() }) // it may have ended
	defer stop()
	_ = command.Wait() // the status says it
	return command.ProcessState.ExitCode()
}

func (r *Runtime) osExecute(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		return pushNumber(L, 1)
	}
	command := r.shellCommand(L)
	if command.Start() != nil {
		return pushNumber(L, -1)
	}
	status := r.await(command)
	if poll(L); status > 0 && runtime.GOOS != "windows" {
		status <<= 8 // as C's system returns it
	}
	return pushNumber(L, status)
}

func (r *Runtime) ioProcess(L *lua.LState) int {
	command, f := r.shellCommand(L), &file{}
	var pipe io.Closer
	var err error
	switch optional(L, 2, checkString, "r") {
	case "r":
		command.Stdout = nil
		output, failure := command.StdoutPipe()
		f.source, pipe, err = output, output, failure
	case "w":
		command.Stdin = nil
		input, failure := command.StdinPipe()
		f.sink, pipe, err = input, input, failure
	default:
		err = errors.New("invalid mode")
	}
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return pushOutcome(L, checkString(L, 1), err)
	}
	f.release = func() error {
		defer r.await(command)
		return pipe.Close()
	}
	return pushAll(L, r.handle(f))
}

// dateLayouts translates the conversions of C's strftime.
var dateLayouts = map[byte]string{
	'a': "Mon", 'A': "Monday", 'b': "Jan", 'B': "January", 'c': time.ANSIC, 'd': "02", 'D': "01/02/06", 'e': "_2",
	'F': time.DateOnly, 'H': "15", 'I': "03", 'j': "002", 'm': "01", 'M': "04", 'p': "PM", 'R': "15:04", 'S': "05",
	'T': time.TimeOnly, 'x': "01/02/06", 'X': time.TimeOnly, 'y': "06", 'Y': "2006", 'z': "-0700", 'Z': "MST",
	'n': "\n", 't': "\t", '%': "%",
}

func osDate(L *lua.LState) int {
	moment := time.Unix(int64(optional(L, 2, checkInt, int(time.Now().Unix()))), 0)
	format, universal := strings.CutPrefix(optional(L, 1, checkString, "%c"), "!")
	if universal {
		moment = moment.UTC()
	}
	if format == "*t" {
		return pushAll(L, dateTable(L, moment))
	}
	var text []byte
	for i := 0; i < len(format); i++ {
		if format[i] != '%' || i+1 == len(format) {
			text = append(text, format[i])
			continue
		}
		i++
		if layout, known := dateLayouts[format[i]]; known {
			text = moment.AppendFormat(text, layout)
		} else if format[i] == 'w' {
			text = fmt.Append(text, int(moment.Weekday()))
		} else {
			argumentError(L, 1, "invalid conversion '"+format[i-1:i+1]+"'")
		}
	}
	return pushString(L, string(text))
}

func dateTable(L *lua.LState, moment time.Time) *lua.LTable {
	table := L.NewTable()
	values := []int{
		moment.Year(), int(moment.Month()), moment.Day(), moment.Hour(), moment.Minute(), moment.Second(),
		int(moment.Weekday()) + 1, moment.YearDay(),
	}
	for i, name := range []string{"year", "month", "day", "hour", "min", "sec", "wday", "yday"} {
		table.RawSetString(name, lua.LNumber(values[i]))
	}
	table.RawSetString("isdst", lua.LBool(moment.IsDST()))
	return table
}
