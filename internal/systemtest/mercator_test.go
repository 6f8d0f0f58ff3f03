package systemtest

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/testenv"
)

const (
	internet      = "internet"
	mercatorWeeks = 12
)

func TestInternetWeeksSentWithCurlOutliveAKill(t *testing.T) {
	t.Parallel()
	users := map[string]*syscall.Credential{"this user": nil}
	if os.Geteuid() == 0 {
		users["without root"] = &syscall.Credential{Uid: nobody, Gid: nobody}
	}
	for name, user := range users {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			weeks, curl := testenv.Data(t, "as-mercator"), tool(t, "curl")
			s := &server{path: program(t, "linkcast-server"), args: []string{"--data-dir", folderOf(t, user)}, user: user}
			s.start(t)
			for week := 1; week <= mercatorWeeks; week++ {
				run(t, weeks, curl, "--fail", "--silent", "--show-error", s.url()+networkPath(internet)+"/snapshots",
					"-F", fmt.Sprintf("edges=@week%02d.edge", week), "-F", fmt.Sprintf("embedding=@week%02d.inf_coord", week))
			}
			checkPersistence(t, s)
			before := s.answers(internet, mercatorWeeks)
			s.end(syscall.SIGKILL)
			s.start(t)
			s.answers(internet, mercatorWeeks).mustEqual(t, "after the kill", before)
		})
	}
}

// checkPersistence holds ω1, and the probability of every link that was there each week, above 0.9.
func checkPersistence(t *testing.T, s *server) {
	t.Helper()
	report := servertest.Decode[client.Report](s.Get(fmt.Sprintf("%s/snapshots/%d", networkPath(internet), mercatorWeeks)).Want(http.StatusOK))
	if report.Fit.Omega1 <= 0.9 {
		t.Errorf("the fitted ω1 is %v", report.Fit.Omega1)
	}
	weeksLinked := map[[2]string]int{}
	for week := 1; week <= mercatorWeeks; week++ {
		for _, link := range s.links(internet, week) {
			weeksLinked[link]++
		}
	}
	lasting := slices.DeleteFunc(s.links(internet, mercatorWeeks), func(link [2]string) bool { return weeksLinked[link] < mercatorWeeks })
	response := s.Do(http.MethodPost, networkPath(internet)+"/probabilities", batch(t, lasting)).Want(http.StatusOK)
	results := servertest.Decode[struct{ Results []client.Prediction }](response).Results
	if len(results) < 1000 {
		t.Fatalf("only %d links lasted", len(results))
	}
	for _, answer := range results {
		if answer.Probability <= 0.9 {
			t.Fatalf("a link of all %d weeks reads %+v", mercatorWeeks, answer)
		}
	}
}

const nobody = 65534

// folderOf returns a temporary folder that belongs to a user.
func folderOf(t *testing.T, user *syscall.Credential) string {
	t.Helper()
	folder := t.TempDir()
	if user != nil {
		check(t, os.Chmod(filepath.Dir(folder), 0o755))
		check(t, os.Chown(folder, int(user.Uid), int(user.Gid)))
	}
	return folder
}
