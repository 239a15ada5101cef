//go:build !purego

package walkers

import "golang.org/x/sys/cpu"

// kernels lists what this processor can run, the fastest first.
func kernels() (list []kernel) {
	if cpu.X86.HasAVX512F {
		list = append(list, kernel{"AVX-512", sweepFourAVX512, sweepManyAVX512})
	}
	if cpu.X86.HasAVX2 {
		list = append(list, kernel{"AVX2",
			func(p *pass) { sweepFourAVX2(p, 0); sweepFourAVX2(p, laneBytes/2) },
			func(p *pass) { sweepManyAVX2(p, 0); sweepManyAVX2(p, laneBytes/2) }})
	}
	return append(list, portable)
}

//go:noescape
func sweepFourAVX512(p *pass)

//go:noescape
func sweepManyAVX512(p *pass)

// With AVX2, each call sweeps the half of the lanes that starts at the given byte.

//go:noescape
func sweepFourAVX2(p *pass, half int)

//go:noescape
func sweepManyAVX2(p *pass, half int)
