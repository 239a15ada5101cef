//go:build unix

package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
)

var certified = regexp.MustCompile(`(?m)^certified: a 5-chromatic unit-distance graph, ((\d+) vertices.*)$`)

// search runs a script on all cores, once for each seed.
func (b *bench) search(script string) error {
	out := newColumns()
	fmt.Fprintln(out, script+"\tcertified\twall time\tCPU time\tmemory")
	var sizes []int
	for seed := 1; seed <= b.seeds; seed++ {
		folder := filepath.Join(cmp.Or(b.keep, b.scratch), fmt.Sprint(script, "-", seed))
		command := []string{b.spindle, "run", script, "--seed", strconv.Itoa(seed), "--out", folder}
		if b.searchTime != "" {
			command = append(command, "--time", b.searchTime)
		}
		var took usage
		output, _, err := took.execute(command, 0)
		if err != nil {
			return err
		}
		claims := certified.FindAllSubmatch(output, -1)
		if claims == nil {
			return fmt.Errorf("seed %d certified no graph:\n%s", seed, output)
		}
		claim := claims[len(claims)-1]
		size, err := strconv.Atoi(string(claim[2]))
		if err != nil {
			return err
		}
		sizes = append(sizes, size)
		fmt.Fprintf(out, "seed %d\t%s\t%.0f s\t%.0f s\t%d MB\n", seed, claim[1],
			took.wall.Seconds(), took.cpu.Seconds(), took.megabytes)
	}
	fmt.Fprintf(out, "median: %g vertices\n\n", median(sizes))
	return out.Flush()
}
