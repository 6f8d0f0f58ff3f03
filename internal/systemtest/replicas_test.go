package systemtest

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/simulate"
)

const raced = "raced"

func TestReplicasAgreeAfterRacesAndADeathMidStep(t *testing.T) {
	t.Parallel()
	const steps, fatalStep = 9, 5
	db := servertest.NewBareDatabase(t)
	replicas := startReplicas(t, db, 3)
	single := startQuickServer(t)
	replicas[0].create(raced, forecast.Adaptive)
	single.create(raced, forecast.Adaptive)

	rng, step := rand.New(rand.NewPCG(seed(t), 0)), 0
	for snapshot := range simulate.Series(simulate.Config{Nodes: 300, FirstNodes: 250, Steps: steps, Seed: seed(t), Absence: 0.02, EdgesOnly: true}) {
		step++
		rival := *snapshot
		rival.Edges = rival.Edges[10:]
		rivals := []string{servertest.SnapshotJSON(snapshot, step), servertest.SnapshotJSON(&rival, step)}
		stored := rivals[0]
		if step == fatalStep {
			replicas = killWorker(t, db, replicas, func() {
				replicas[0].Post(raced, stored, "Prefer", "respond-async").Want(http.StatusAccepted)
			})
		} else {
			stored = race(t, rng, replicas, rivals)
		}
		single.Post(raced, stored).Want(http.StatusCreated)
	}

	want := single.answers(raced, steps)
	for _, survivor := range replicas {
		survivor.answers(raced, steps).mustEqual(t, survivor.address, want)
	}
}

// startReplicas starts servers all at once, so that they race to migrate too.
func startReplicas(t *testing.T, db *servertest.Database, count int, args ...string) (replicas []*server) {
	t.Helper()
	for i := range count {
		s := &server{path: program(t, "linkcast-server"), args: append([]string{"--database-url", fmt.Sprint(db.URL, "&application_name=", i)}, args...)}
		s.launch(t)
		replicas = append(replicas, s)
	}
	for _, s := range replicas {
		s.connect()
	}
	return replicas
}

// race posts each version of one step to every replica at once, and returns the one that won.
func race(t *testing.T, rng *rand.Rand, replicas []*server, versions []string) string {
	t.Helper()
	n := len(replicas)
	statuses := make([]int, len(versions)*n)
	var posts sync.WaitGroup
	for _, i := range rng.Perm(len(statuses)) {
		posts.Go(func() {
			statuses[i], _ = tryPost(replicas[i%n].url(), raced, versions[i/n], http.Header{"Content-Type": {"application/json"}})
		})
	}
	posts.Wait()
	winner := slices.Index(statuses, http.StatusCreated)
	for i, status := range statuses {
		want := http.StatusConflict
		if i/n == winner/n {
			want = http.StatusOK
		}
		if winner < 0 || i != winner && status != want {
			t.Fatalf("got %v; want one 201, 200 for its copies and 409 for its rivals", statuses)
		}
	}
	return versions[winner/n]
}

// holdSteps makes the storing of a step's outcome wait for advisory lock 1.
const holdSteps = `
	CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END';
	CREATE TRIGGER hold AFTER UPDATE ON snapshots FOR EACH ROW WHEN (NEW.status = 'ready') EXECUTE FUNCTION hold()`

// killWorker kills the replica that takes the posted step, once it has computed
// and written the outcome but not committed it. It returns the others.
func killWorker(t *testing.T, db *servertest.Database, replicas []*server, post func()) []*server {
	t.Helper()
	holder, err := pgx.Connect(t.Context(), db.URL)
	check(t, err)
	defer holder.Close(t.Context()) // and so unlock
	db.Exec(holdSteps)
	_, err = holder.Exec(t.Context(), `SELECT pg_advisory_lock(1)`)
	check(t, err)
	post()
	var worker int
	servertest.Eventually(t, "a replica is in the middle of the step", func() bool {
		err := holder.QueryRow(t.Context(), `
			SELECT application_name::int FROM pg_stat_activity WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid))`).Scan(&worker)
		if !errors.Is(err, pgx.ErrNoRows) {
			check(t, err)
		}
		return err == nil
	})
	replicas[worker].end(syscall.SIGKILL)
	return slices.Delete(replicas, worker, worker+1)
}
