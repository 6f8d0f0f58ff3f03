package cluster

import (
	"errors"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
)

// account is the user that Postgres runs as. The zero value is the server's own.
type account struct{ credential *syscall.Credential }

// prepareHome creates home and returns its owner. Postgres refuses to run as
// root, so root keeps to the user who has the folder, or hands it to one.
func prepareHome(home string) (account, error) {
	if err := os.MkdirAll(home, 0o700); err != nil || os.Geteuid() != 0 {
		return account{}, err
	}
	var status syscall.Stat_t
	if err := syscall.Stat(home, &status); err != nil {
		return account{}, err
	}
	if status.Uid != 0 {
		return account{&syscall.Credential{Uid: status.Uid, Gid: status.Gid}}, nil
	}
	owner, err := unprivileged()
	if err != nil {
		return account{}, err
	}
	return owner, owner.own(home)
}

func (a account) uid() uint32 {
	if a.credential == nil {
		return uint32(os.Geteuid())
	}
	return a.credential.Uid
}

func unprivileged() (account, error) {
	for _, name := range []string{"postgres", "nobody"} {
		if u, err := user.Lookup(name); err == nil {
			uid, uidErr := strconv.Atoi(u.Uid)
			gid, gidErr := strconv.Atoi(u.Gid)
			return account{&syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}}, errors.Join(uidErr, gidErr)
		}
	}
	return account{}, errors.New(`the private Postgres cannot run as root, and there is no user "postgres" or "nobody"; run as another user, or give --database-url`)
}

// own gives the account a folder and all in it; the folder itself last, as it marks the job done.
func (a account) own(folder string) error {
	if a.credential == nil {
		return nil
	}
	give := func(path string) error { return os.Lchown(path, int(a.credential.Uid), int(a.credential.Gid)) }
	err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || path == folder {
			return err
		}
		return give(path)
	})
	if err != nil {
		return err
	}
	return give(folder)
}
