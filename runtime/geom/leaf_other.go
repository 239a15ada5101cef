//go:build !amd64 || purego

package geom

const hasVectors = false

func matchVectors(*matches, *leaf, *leaf, float64, float64) uint32 { panic("no vector instructions") }
