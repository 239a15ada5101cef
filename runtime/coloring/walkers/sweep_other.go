//go:build !amd64 || purego

package walkers

// kernels lists what this processor can run, the fastest first.
func kernels() []kernel { return []kernel{portable} }
