package cluster

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// createSockets makes the socket's folder. A socket's path has about 100 bytes
// at most, so the folder is a temporary one, and Dir gets a link to it.
func (c *Cluster) createSockets() (err error) {
	c.removeSockets() // those of a server that was killed
	for _, parent := range []string{"/tmp", os.TempDir()} {
		c.sockets, err = os.MkdirTemp(parent, "linkcast-")
		if err == nil {
			return errors.Join(c.owner.own(c.sockets), os.Symlink(c.sockets, c.socketLink()))
		}
	}
	return fmt.Errorf("no folder for the socket of the private Postgres; set TMPDIR to a short, writable path: %w", err)
}

// removeSockets spares a folder that is in use, as the link of a copied Dir may point to.
func (c *Cluster) removeSockets() {
	if folder, err := os.Readlink(c.socketLink()); err == nil {
		_ = os.Remove(folder) // Postgres has emptied it
	}
	_ = os.Remove(c.socketLink())
}

func (c *Cluster) socketLink() string { return filepath.Join(c.config.Dir, "socket") }

func (c *Cluster) socketFile() string { return filepath.Join(c.sockets, ".s.PGSQL."+c.port()) }

// restoreSockets makes the socket's folder again if a cleaner of temporary files has removed it.
// Clients hold its path, so it keeps its name, which anyone may have taken meanwhile.
func (c *Cluster) restoreSockets() error {
	err := os.Mkdir(c.sockets, 0o700)
	if err == nil {
		return c.owner.own(c.sockets)
	}
	if !errors.Is(err, fs.ErrExist) {
		return err
	}
	info, err := os.Lstat(c.sockets)
	if err == nil && (!info.IsDir() || info.Sys().(*syscall.Stat_t).Uid != c.owner.uid()) {
		return fmt.Errorf("%s, the folder of the socket, now belongs to another user; restart the server", c.sockets)
	}
	return err
}

func (c *Cluster) socketGone() bool {
	_, err := os.Stat(c.socketFile())
	return errors.Is(err, fs.ErrNotExist)
}
