package graphio

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/linkcast/linkcast/internal/graph"
)

func TestALinkHoldsThroughItsInterval(t *testing.T) {
	t.Parallel()
	const month, year, staggered = "window=month", "window=year", "a~b / a~b b~c / b~c"
	two := func(header, first, second string) string { return header + "\na,b," + first + "\nb,c," + second + "\n" }
	checkReadings(t, []reading{
		{name: "valid from and to", text: two("src,dst,valid_from,valid_to", "2024-01-05,2024-02-10", "2024-02-20,2024-03-01"), options: month, want: staggered, note: "--columns source,target,time"},
		{name: "German", text: "Lieferant;Kunde;Vertragsbeginn;Vertragsende\na;b;05.01.2024;10.02.2024\nb;c;20.02.2024;01.03.2024\n", options: month, want: staggered},
		{name: "von and bis", text: "Person;Verein;von;bis\na;x;05.01.2024;10.02.2024\nb;x;20.02.2024;01.03.2024\n", options: month, want: "a~x / a~x b~x / b~x"},
		{name: "French", text: two("origine,cible,Date de début,Date de fin", "05/01/2024,10/02/2024", "20/02/2024,01/03/2024"), options: month, want: staggered},
		{name: "Spanish", text: two("origen,destino,fecha_inicio,fecha_fin", "2024-01,2024-02", "2024-02,2024-03"), options: month, want: staggered},
		{name: "Japanese", text: two("始点,終点,開始日,終了日", "2024/1/5,2024/2/10", "2024/2/20,2024/3/1"), options: month, want: staggered},
		{name: "one order for both columns", text: two("from,to,StartDate,EndDate", "1/15/2024,2/3/2024", "2/3/2024,3/1/2024"), options: month, want: staggered},
		{name: "the end first", text: "until,since,from,to\n2024-02-10,2024-01-05,a,b\n2024-03-01,2024-02-20,b,c\n", options: month, want: staggered},
		{name: "created and deleted", text: two("follower,followee,created_at,deleted_at", "2024-01-05T10:00:00Z,2024-02-10T10:00:00Z", "2024-02-20T10:00:00Z,2024-03-02T10:00:00Z"), options: month, want: staggered},
		{name: "first and last seen", text: two("as1,as2,first_seen,last_seen", "1704450000,1707560000", "1708400000,1709400000"), options: month, want: staggered},
		{name: "joined and left", text: "member,board,joined,left\na,x,2019,2020\nb,x,2020,2021\n", options: year, want: "a~x / a~x b~x / b~x"},
		{name: "years first", text: "start_year,end_year,person,company\n2019,2020,a,x\n2020,2021,b,x\n", options: year, want: "a~x / a~x b~x / b~x"},
		{name: "years beside named ends", text: two("source,target,from,to", "2019,2020", "2020,2021"), options: year, want: staggered},
		{name: "a last year counts whole", text: two("source,target,start,end", "2019,2019", "2019,2019"), options: "window=quarter time_unit=year", want: "a~b b~c / a~b b~c / a~b b~c / a~b b~c"},
		{name: "a last day counts whole", text: "source,target,start,end\na,b,2024-01-05,2024-01-05\n", options: "window=12h", want: "a~b / a~b"},
		{name: "steps", text: two("source,target,start,end", "1,2", "2,3"), want: staggered},
		{name: "statnet's open spell", text: "onset,terminus,tail,head\n1,Inf,1,2\n-Inf,2,2,3\n2.5,3.5,3,4\n", want: "1~2 2~3 / 1~2 3~4 / 1~2 3~4"},
		{name: "an instant", text: "onset,terminus,tail,head\n1,1,1,2\n2,3,2,3\n", want: "1~2 / 2~3"},
		{name: "no header", text: "a b 2024-01-05 2024-02-10\nb c 2024-02-20 2024-03-01\n", options: month, refusal: says("--columns source,target,time,end")},
		{name: "by choice", text: "a b 2024-01-05 2024-02-10\nb c 2024-02-20 2024-03-01\n", options: month + " columns=source,target,time,end", want: staggered},
		{name: "ends by choice", text: two("p,q,start,end", "2024-01-05,2024-02-10", "2024-02-20,2024-03-01"), options: month + " columns=source=p,target=q", want: staggered},
		{name: "as events", text: two("source,target,date,end_date", "2024-01-05,2024-03-10", "2024-02-20,2024-03-01"), options: month + " legacy", want: "a~b / b~c"},
		{name: "a start inside", text: two("source,target,start,end", "2020-01-05,2024-02-10", "2021-02-20,2021-03-01"), options: month + " start=2024-01-01", want: "a~b / a~b"},
		{name: "cumulative", text: two("source,target,start,end", "1,1", "2,3"), options: "cumulative", want: "a~b / a~b b~c / a~b b~c"},
		{name: "weights in every step", text: "source,target,start,end,value\na,b,1,2,5\nb,a,2,3,1\n", options: "weighted", want: "a~b:5 / a~b:6 / a~b:1"},
		{name: "no window", text: two("source,target,start,end", "2024-01-05,2024-02-10", "2024-02-20,2024-03-01"), want: "a~b b~c", note: "--window month"},
		{name: "a bad cell", text: "onset,terminus,tail,head\nabout 1,3,1,2\n2,3,2,3\n2,4,3,4\n", refusal: says("line 2", "about 1")},
		{name: "units and totals", text: "player,club,from,to\n-,-,year,year\na,x,2019,2020\nb,x,2020,2021\nTotal,,4039,4041\n", options: year, want: "a~x / a~x b~x / b~x"},
		{name: "backwards", text: two("source,target,start,end", "2024-01-05,2024-02-10", "2024-02-20,2024-01-01"), options: month, refusal: says("line 3", "ends before it starts")},
		{name: "a far end", text: two("source,target,start,end", "2024-01-05,2024-04-10", "2024-01-20,2024-02-01"), options: month, want: "a~b b~c / a~b b~c / a~b / a~b", note: "links only end"},
		{name: "an event that mentions a period", text: "date,source,target,lease_start,lease_end\n2024-01-05,a,b,2023-01-01,2025-01-01\n", options: month, want: "a~b", note: "seem to bound an interval"},
		{name: "ids that look like years", text: "from,to,weight,type\n1901,1950,1,x\n1950,2001,2,y\n", want: "1901~1950 1950~2001"},
		{name: "telephone numbers", text: "from,to,timestamp\n2125550101,2125550102,1700000000\n", options: month, want: "2125550101~2125550102"},
		{name: "cancelled flights", text: "year,month,day,origin,dest,cancelled\n2024,1,31,a,b,0\n2024,2,1,b,c,0\n", options: month, want: "a~b / b~c"},
		{name: "a flag beside a time", text: "from,to,time,deleted\na,b,1704450000,0\nb,c,1707560000,0\n", options: month, want: "a~b / b~c"},
		{name: "numbered stations", text: "start,end,rider,bike\n1,2,ann,x\n2,3,bo,y\n", want: "1~2 2~3"},
		{name: "Gephi's intervals", text: "Source,Target,Interval\na,b,\"<[2019.0, 2020.0]>\"\nb,c,\"<[2019.0, 2020.0); [2021.0, Infinity]>\"\nc,d,\n", options: year, want: "a~b b~c c~d / a~b c~d / b~c c~d"},
		{name: "Gephi's dates", text: "Source,Target,timeset\na,b,\"<[2024-01-05T00:00:00.000Z, 2024-03-01T00:00:00.000Z]>\"\nb,c,<[2024-02-05]>\n", options: month, want: "a~b / b~c / a~b"},
	})
}

func TestLinksThatLastCountAgainstTheLimitOnInput(t *testing.T) {
	t.Parallel()
	_, err := ReadSeries([]Source{ReaderSource("", strings.NewReader("source,target,start,end\na,b,1,900\n"))}, Options{MaxBytes: 1000})
	wantRefusal(t, err, "900", "limit")
}

func TestAnOpenEndLastsToTheLastStep(t *testing.T) {
	t.Parallel()
	var cases []reading
	add := func(first, others string, ends ...string) {
		for _, end := range ends {
			cases = append(cases, reading{
				name: first + " to " + end, text: "source,target,start,end\na,b," + first + "," + end + "\nb,c," + others + "\n", options: "window=year", want: "a~b / a~b b~c / a~b b~c",
			})
		}
	}
	add("2019-05-01", "2020-05-01,2021-05-01", "", "NULL", "NA", "NaT", `\N`, "-", "present", "Ongoing", "infinity", "9999-12-31", "31/12/9999", "2099-12-31", "2262-04-11 23:47:16", "0001-01-01", "0000-00-00")
	add("2019", "2020,2021", "", "9999", "0", "now", "NaN")
	add("20190501", "20200501,20210501", "99991231", "0")
	add("1556668800", "1588291200,1619827200", "0", "-1", "2147483647", "253402300799", "Inf")
	add("1556668800000", "1588291200000,1619827200000", "253402300799000")
	checkReadings(t, append(cases, reading{name: "all open", text: "source,target,start,end\na,b,2019-05-01,\nb,c,2020-05-01,\n", options: "window=year", want: "a~b / a~b b~c"}))
}

func TestAStepHasTheLinksThatStandAtItsEnd(t *testing.T) {
	t.Parallel()
	const day, swapped = "window=day", "a~b / b~c"
	log := func(heading, add, remove string) string {
		return fmt.Sprintf("date,from,to,%s\n2024-01-01,a,b,%s\n2024-01-02,b,c,%[2]s\n2024-01-02,a,b,%s\n", heading, add, remove)
	}
	checkReadings(t, []reading{
		{name: "follows", text: log("event", "follow", "unfollow"), options: day, want: swapped, note: "--columns time,source,target,-"},
		{name: "capitals", text: log("op", "INSERT", "DELETE"), options: day, want: swapped},
		{name: "compounds", text: log("event_type", "edge_added", "edge_removed"), options: day, want: swapped},
		{name: "German", text: log("Vorgang", "hinzugefügt", "gelöscht"), options: day, want: swapped},
		{name: "an unknown heading", text: log("mitä", "up", "down"), options: day, want: swapped},
		{name: "signs", text: log("change", "+", "-"), options: day, want: swapped},
		{name: "numbers", text: log("action", "1", "-1"), options: day, want: swapped},
		{name: "no header", text: "a b + 2024-01-01\nb c + 2024-01-02\na b - 2024-01-02\n", options: day, want: swapped},
		{name: "as events", text: log("action", "add", "remove"), options: day + " legacy", want: "a~b / a~b b~c"},
		{name: "no window", text: "date,from,to,action\n2024-01-03,a,b,remove\n2024-01-01,a,b,add\n2024-01-04,b,c,add\n", want: "b~c", note: "--window day"},
		{name: "the newest on top", text: "date,from,to,action\n2024-01-02,a,b,remove\n2024-01-02,a,b,add\n2024-01-01,b,c,add\n", options: day, want: "b~c / b~c"},
		{name: "added again", text: "step,from,to,action\n1,a,b,add\n2,b,a,remove\n3,a,b,add\n4,c,d,add\n", want: "a~b / / a~b / a~b c~d"},
		{name: "followed back", text: "step,from,to,action\n1,a,b,add\n1,b,a,add\n2,a,b,remove\n", want: "a~b / a~b"},
		{name: "with direction", text: "step,from,to,action\n1,a,b,add\n1,b,a,add\n2,a,b,remove\n", options: "directed", want: "a>b b>a / b>a"},
		{name: "a new weight", text: "step,from,to,action,weight\n1,a,b,add,2\n2,a,b,update,3\n3,a,b,remove,\n3,b,c,add,1\n", options: "weighted", want: "a~b:2 / a~b:3 / b~c:1"},
		{name: "before the start", text: log("action", "add", "remove") + "2024-01-03,c,d,add\n", options: day + " start=2024-01-03", want: "b~c c~d"},
		{name: "nothing to remove", text: "step,from,to,action\n1,a,b,add\n2,b,c,remove\n", want: "a~b / a~b", note: "1 removal found no link"},
		{name: "only additions", text: "step,from,to,action\n1,a,b,follow\n2,b,c,follow\n", want: swapped, note: "--cumulative"},
		{name: "a removal far down", text: "step,from,to,action\n" + strings.Repeat("1,a,b,add\n", 3000) + "2,b,c,add\n3,a,b,remove\n", want: "a~b / a~b b~c / b~c"},
		{name: "another action far down", text: "step,from,to,action\n" + strings.Repeat("1,a,b,add\n", 3000) + "2,b,c,like\n3,a,b,remove\n", refusal: says("line 3002", `"like"`)},
		{name: "other actions", text: log("action", "follow", "unfollow") + "2024-01-02,c,d,like\n", options: day, want: "a~b / a~b b~c c~d", note: "other values too"},
		{name: "an unknown addition", text: log("event", "inked", "terminated"), options: day, want: "a~b / a~b b~c", note: "written as add and remove"},
		{name: "a signed network", text: "from,to,sign\na,b,+\nb,c,-\nb,a,-\n", want: "a~b b~c"},
		{name: "ratings", text: "a b 1\na b -1\nb c 1\n", want: "a~b b~c"},
		{name: "the states of tickets", text: "from,to,status\na,b,open\nb,c,closed\n", want: "a~b b~c"},
	})
}

// The model is a set of pairs, to which the rows are applied one by one.
func TestAnyLogOfChangesMatchesASetOfPairs(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		text, linked := "source,target,action,step\nx,y,add,0\n", map[string]bool{"x>y": true}
		var want []string
		for step := range rapid.IntRange(1, 6).Draw(t, "steps") {
			for range rapid.IntRange(1, 5).Draw(t, "rows") {
				pair := rapid.SampledFrom([]string{"a>b", "b>a", "a>c", "c>b"}).Draw(t, "pair")
				action := rapid.SampledFrom([]string{"add", "remove"}).Draw(t, "action")
				text += fmt.Sprintf("%s,%s,%d\n", strings.Replace(pair, ">", ",", 1), action, step)
				linked[pair] = action == "add"
			}
			held := slices.DeleteFunc([]string{"a>b", "b>a", "a>c", "c>b", "x>y"}, func(pair string) bool { return !linked[pair] })
			want = append(want, strings.Join(held, " "))
		}
		series, err := ReadSeries([]Source{ReaderSource("", strings.NewReader(text))}, Options{Columns: "source,target,action,step", Kind: graph.Kind{Directed: true}})
		if err != nil || sketch(series) != strings.Join(want, " / ") {
			t.Fatalf("%s: want %q, got %s (%v)", text, want, sketch(series), err)
		}
	})
}
