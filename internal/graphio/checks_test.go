package graphio

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestAReadingIsCheckedAgainstTheFile(t *testing.T) {
	t.Parallel()
	connections := func(header string) string {
		return header + repeated(30, func(i int) string { return fmt.Sprintf("C%dx,10.0.0.%d,10.0.0.%d", i, i%5, (i+1)%5) })
	}
	checkReadings(t, []reading{
		{name: "a connection's id", text: connections(""), refusal: says("no value comes twice", "--columns=-,source,target")},
		{name: "a commit", text: "sha,author,lines,path\n" + repeated(30, func(i int) string { return fmt.Sprintf("x%d,ann%d,%d,f%d", i, i%3, 100+i%4, i%7) }), refusal: says("--columns=-,source,-,target")},
		{name: "an order", text: "order_id,customer_id,product_id\n1,1,7\n2,1,8\n3,2,7\n", refusal: says("--columns=-,source,target")},
		{name: "a tree", text: "employee,boss,office\nbo,ann,x\ncy,ann,x\ndi,bo,y\n", options: "header=yes", want: "ann~bo ann~cy bo~di"},
		{name: "Zeek as CSV", text: "ts,uid,id.orig_h,id.orig_p,id.resp_h,id.resp_p\n1704672000.1,C1,a,1,b,2\n", options: "window=day", want: "a~b"},
		{name: "bars in a middle column", text: "user,film,genres,year\nu1,m1,Drama|War,2019\nu2,m1,Drama|War,2020\n", options: "window=year", want: "m1~u1 / m1~u2"},
		{name: "bars without a header", text: "u1,m1,Drama|War\nu2,m1,War|Drama\n", want: "m1~u1 m1~u2"},
		{name: "semicolons in a subject", text: "kuka,kenelle,aika,aihe\na,b,2024-01-01,x; y\nb,c,2024-01-02,y; x\n", options: "window=day", want: "a~b / b~c"},
		{name: "a title with a comma", text: "Staff, all\nLee, Ann|Sales\nKim, Jo|Sales\n", want: "Kim, Jo~Sales Lee, Ann~Sales"},
		{name: "two colons", text: "a::b\nb::c\n", want: "a~b b~c"},
		{name: "two colons and a date", text: "1::2::5::2024-01-01 10:00\n2::3::4::2024-01-02 10:00\n", options: "window=day", want: "1~2 / 2~3"},
		{name: "IPv6", text: "fe80::1 fe80::2\nfe80::2 fe80::3\n", want: "fe80::1~fe80::2 fe80::2~fe80::3"},
		{name: "a colon", text: "a:b\nb:c\n", refusal: says("--separator :")},
		{name: "a tab between the ends only", text: "1\t2 1 1700000000\n2\t3 1 1700090000\n", options: "window=1d", want: "1~2 / 2~3"},
		{name: "counts from zero", text: "4 3\n0 1\n1 2\n2 3\n", want: "0~1 1~2 2~3", note: "counts"},
		{name: "counts above names", text: "4 3\na b\nb c\nc d\n", want: "a~b b~c c~d", note: "counts"},
		{name: "counts of a matrix", text: "4 4 3\n1 2 1\n2 3 1\n3 4 1\n", want: "1~2 2~3 3~4"},
		{name: "counts with lone nodes", text: "9,3\n1,2\n2,3\n3,5\n", want: "1~2 2~3 3~5"},
		{name: "counts of a long file", text: "4 3000\n" + strings.Repeat("1 2\n3 4\n", 1500), want: "1~2 3~4", note: "counts"},
		{name: "no counts of a long file", text: "4 3001\n" + strings.Repeat("1 2\n3 4\n", 1500), want: "1~2 3~4 3001~4"},
		{name: "counts that fail", text: "4 9\n1 2 0.5\n2 3 0.5\n3 4 0.5\n", refusal: says("cut short", "9 rows")},
		{name: "an edge like counts", text: "4 2\n1 2\n2 3\n3 4\n", want: "1~2 2~3 2~4 3~4"},
		{name: "the top of a KONECT file", text: "% sym unweighted\n% 70 9 9\n1 2\n", want: "1~2", note: "may be cut short"},
		{name: "NetworkX with commas", text: "a,b,{'date': datetime.date(2024, 1, 1), 'n': 1}\nb,c,{'date': Timestamp('2024-01-02 00:00:00', tz='UTC')}\n", options: "window=day", want: "a~b / b~c"},
		{name: "days of the month alone", text: events("day", "30", "31", "1"), options: "window=28d", want: "c~d / a~b b~c", note: "starts again on line 4"},
		{name: "the day of the week", text: "from,to,day,time\na,b,Mon,0\nb,c,Tue,90000\n", options: "window=1d", want: "a~b / b~c"},
	})
}

func TestAListOfNodesIsNoStep(t *testing.T) {
	t.Parallel()
	for name, text := range map[string]string{
		"vertices.txt": "a\nb\nc\n", "week1_nodes.csv": "Id,Label\n1,a\n2,b\n", "node_attributes.tsv": "1\t2\n2\t2\n", "people.csv": "name,age\na,30\nb,41\n", "staff.csv": "user_id,office\na,x\nb,x\n",
	} {
		files := map[string]string{name: text, "week1.txt": "a b\n", "week2.txt": "b c\n"}
		series, err := readFolder(t, files, "")
		if err != nil || sketch(series) != "a~b / b~c" || !series.Reading.Corrected {
			t.Fatalf("%s: got %+v, %v", name, series, err)
		}
		wantNote(t, series.Reading, "list of nodes")
	}
	series, err := readFolder(t, map[string]string{"nodes1.txt": "a b\n", "nodes2.txt": "b c\n"}, "")
	if err != nil || series.Len() != 2 {
		t.Errorf("files of edges that are all named so: got %+v, %v", series, err)
	}
}

func TestPeriodsAreReadAndWhole(t *testing.T) {
	t.Parallel()
	const apart = "a~b / b~c"
	var cases []reading
	add := func(window, heading string, pairs ...[2]string) {
		for _, pair := range pairs {
			text := events(heading, pair[0], pair[1])
			cases = append(cases,
				reading{name: heading + " " + pair[0], text: text, options: "hold_back window=" + window, want: apart},
				reading{name: heading + " " + pair[0] + " without a window", text: text, want: "a~b b~c", note: "--window " + window})
		}
	}
	add("quarter", "period", [][2]string{{"2023-Q4", "2024-Q1"}, {"Q4 2023", "Q1 2024"}, {"4Q23", "1Q24"}, {"Q4-23", "Q1-24"}, {"2023 T4", "2024 T1"}, {"2023q4", "2024q1"}}...)
	add("quarter", "quarter", [2]string{"20234", "20241"})
	add("quarter", "year,quarter", [][2]string{{"2023,4", "2024,1"}, {"2023,Q4", "2024,Q1"}}...)
	add("month", "month", [][2]string{{"202312", "202401"}, {"2023M12", "2024M01"}, {"12/2023", "1/2024"}, {"2023/12", "2024/01"}, {"Dez-23", "Jan-24"}, {"Dec 2023", "Jan 2024"}, {"2023年12月", "2024年1月"}, {"Dec-99", "Jan-00"}}...)
	add("month", "YYYYMM", [2]string{"202312", "202401"})
	add("month", "Jahr,Monat", [][2]string{{"2023,Dezember", "2024,Januar"}, {"2023,12", "2024,01"}, {"2023.0,12.0", "2024.0,1.0"}, {"2023,M12", "2024,M01"}}...)
	add("month", "month,year", [2]string{"Dec,2023", "Jan,2024"})
	add("week", "week", [][2]string{{"2023-W52", "2024-W01"}, {"202352", "202401"}}...)
	add("week", "year,week", [2]string{"2023,52", "2024,1"})
	add("day", "day,month,year", [2]string{"31,12,2023", "1,1,2024"})
	add("year", "Année", [2]string{"2023", "2024"})
	add("year", "season", [2]string{"2023", "2024"})
	checkReadings(t, append(cases, []reading{
		{name: "an hour too", text: events("year,month,day,hour", "2024,1,1,9", "2024,1,1,10"), options: "window=1h", want: apart},
		{name: "the first of each month", text: events("date", "2024-01-01", "2024-02-01"), options: "window=month hold_back", want: apart},
		{name: "months into quarters", text: events("date", "2024-01-01", "2024-05-01", "2024-06-01"), options: "window=quarter hold_back", want: "a~b / b~c c~d"},
		{name: "a quarter that lacks a month", text: events("month", "2024-01", "2024-05"), options: "window=quarter hold_back", want: "a~b"},
		{name: "a year that lacks months", text: events("year,month", "2023,5", "2024,2"), options: "window=year hold_back", want: "a~b"},
		{name: "every fifth year", text: events("year", "2000", "2005", "2010"), want: "a~b b~c c~d", note: "--window 5y"},
		{name: "half years", text: events("month", "2024-01", "2024-12"), options: "window=6mo hold_back", want: apart},
		{name: "windows within a period", text: events("year", "2023", "2024"), options: "window=quarter", want: "a~b / / / / b~c", note: "--window year"},
		{name: "months as steps", text: events("step", "202312", "202401"), want: "a~b " + strings.Repeat("/ ", 89) + "b~c", note: "--window month --columns source,target,time"},
		{name: "dates as steps", text: events("step", "2024-01-01", "2024-01-02"), refusal: says("--window day --columns source,target,time")},
		{name: "times of day", text: events("time", "9:59 AM", "10:01 AM"), options: "window=1h", want: apart},
		{name: "past midnight", text: events("time", "23:30:00", "00:10:00"), options: "window=1h", want: apart},
	}...))
}

func TestADatedLogWithoutAWindowSaysSoFirst(t *testing.T) {
	t.Parallel()
	every := func(gap time.Duration) string {
		return "from,to,date\n" + repeated(5000, func(i int) string {
			return fmt.Sprintf("%d,%d,%s", i%7, i%11, time.Unix(1700000000, 0).UTC().Add(time.Duration(i)*gap).Format(time.DateTime))
		})
	}
	for text, want := range map[string]string{
		every(time.Minute): "--window 1h", every(time.Hour): "--window week", every(4 * time.Hour): "--window month",
		events("date", "01/02/2024", "01/03/2024"):                               "--window day --date-order mdy",
		events("t", "45000", "45001"):                                            "--window day --time-unit excel",
		events("t", "1", "2", "3"):                                               "--columns source,target,step",
		events("ordered,paid", "2024-01-01,2024-01-05", "2024-01-02,2024-01-03"): "--window day --columns source,target,time",
	} {
		series, err := readText(t, text, "")
		if err != nil {
			t.Fatal(err)
		}
		if first := series.Reading.Notes[0]; !strings.HasPrefix(first, "this makes only 1 step") || !strings.HasSuffix(first, want) {
			t.Errorf("%.50q: the first note is %q, want %s", text, first, want)
		}
	}
}
