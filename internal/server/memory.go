package server

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"regexp"
	"strconv"
	"strings"
)

const (
	minBudget = 32 << 20
	// residentCode is what the program's own code and data add to resident memory, outside
	// Go's heap, and idleHeap what the runtime and the libraries hold within it. Both are measured.
	residentCode = 20 << 20
	idleHeap     = 8 << 20
	// assumedMemory stands in where the system does not say.
	assumedMemory = 8 << 30
)

// Bytes is a size that is written as 512MiB, 2GB, 2Gi or plain bytes.
type Bytes int64

var sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([kmgt])(i?))?b?$`)

// UnmarshalText implements encoding.TextUnmarshaler.
func (b *Bytes) UnmarshalText(text []byte) error {
	match := sizePattern.FindStringSubmatch(strings.ToLower(string(text)))
	if match == nil {
		return fmt.Errorf("%q is not a size; write it as 512MiB or 4GB", text)
	}
	size, _ := strconv.ParseFloat(match[1], 64)
	if prefix := match[2]; prefix != "" {
		base := 1000.0
		if match[3] != "" {
			base = 1024
		}
		size *= math.Pow(base, float64(strings.Index("kmgt", prefix)+1))
	}
	if size > 1<<60 {
		return fmt.Errorf("%q is too large a size", text)
	}
	*b = Bytes(size)
	return nil
}

// Budget is the memory that the process keeps within.
func (c *Config) Budget() int64 {
	if c.MemoryBudget != 0 {
		return int64(c.MemoryBudget)
	}
	return min(physicalMemory(), cgroupLimit(os.DirFS("/"))) / 4 * 3
}

// accountable is the part of a budget that the service hands out. The rest is
// for the runtime, for garbage, and for error in the estimates.
func accountable(budget int64) int64 { return budget / 4 * 3 }

// cacheable is the part of that which idle networks may keep. It leaves room for what
// every server takes, which counts in a small budget.
func cacheable(budget int64) int64 { return max(accountable(budget-residentCode-idleHeap), budget/4) }

// HeapLimit is the soft limit for Go's collector that keeps resident memory within the budget.
func (c *Config) HeapLimit() int64 { return max(c.Budget()-residentCode, c.Budget()/2) }

// cgroupLimit is the lowest memory limit on this process's control groups, of either version.
func cgroupLimit(root fs.FS) int64 {
	limit := int64(math.MaxInt64)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && !strings.Contains(fields[1], "memory") {
			continue
		}
		mount, file := "sys/fs/cgroup", "memory.max"
		if fields[1] != "" {
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		}
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			content, _ := fs.ReadFile(root, path.Join(mount, group, file))
			if bytes, err := strconv.ParseInt(strings.TrimSpace(string(content)), 10, 64); err == nil {
				limit = min(limit, bytes)
			}
			if group == "/" {
				break
			}
		}
	}
	return limit
}
