//go:build !linux && !darwin

package server

func physicalMemory() int64 { return assumedMemory }
