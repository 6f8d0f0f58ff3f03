package graphio

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/graphio/dialect"
)

func says(phrases ...string) []string { return phrases }

// repeated writes n rows, giving row its number.
func repeated(n int, row func(i int) string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(row(i) + "\n")
	}
	return b.String()
}

func TestSeparatorsAndQuotesAreRecognised(t *testing.T) {
	t.Parallel()
	checkReadings(t, []reading{
		{name: "runs of blanks", text: "  1   2\n2\t3\n3 \t 4  \n", want: "1~2 2~3 3~4"},
		{name: "names with spaces", text: "New York,San Juan\nSan Juan,Los Angeles\n", want: "Los Angeles~San Juan New York~San Juan"},
		{name: "long names", text: "Mary Ann Lee,Bob\nMary Jo Kim,Cy\n", want: "Bob~Mary Ann Lee Cy~Mary Jo Kim"},
		{name: "commas between bars", text: "Lee, Ann|Kim, Jo\nKim, Jo|Wu, Li\n", want: "Kim, Jo~Lee, Ann Kim, Jo~Wu, Li"},
		{name: "commas between tabs", text: "Lee, Ann\tKim, Jo\n", want: "Kim, Jo~Lee, Ann"},
		{name: "semicolons in a last column", text: "a,b,x;y\nb,c,x;z\n", want: "a~b b~c"},
		{name: "decimal commas after semicolons", text: "a;b;1,5\nc;d;2,5\n", want: "a~b c~d"},
		{name: "decimal commas after spaces", text: "1 2 1,5\n3 4 2,5\n", want: "1~2 3~4"},
		{name: "a comma in one id", text: "a,1 b\nb c\nc d\n", want: "a,1~b b~c c~d"},
		{name: "a tab only before the weight", text: "1 2\t5\n2 3\t6\n", want: "1~2 2~3"},
		{name: "padding", text: "a , b\nb , c\n", want: "a~b b~c"},
		{name: "no-break spaces", text: "a\u00a0b\nb\u3000c\n", want: "a~b b~c"},
		{name: "invisible edges of ids", text: "a,b\u00a0\n\u200bb,c\x00\n", want: "a~b b~c"},
		{name: "doubled quotes", text: `"say ""hi""","a,b"` + "\n", want: `a,b~say "hi"`},
		{name: "quotes among spaces", text: `"New York" "San Juan" 3` + "\n" + `Lima "San Juan" 4`, want: "Lima~San Juan New York~San Juan"},
		{name: "a nickname in quotes", text: "\"Big\" Joe\tAnn\n", want: `"Big" Joe~Ann`},
		{name: "a line break in a dropped column", text: "from,to,text\na,b,\"hi,\n# there\nc,d\"\nb,c,x\n", want: "a~b b~c", note: "several lines"},
		{name: "old Mac line ends", text: "a,b\rb,c\r", want: "a~b b~c"},
		{name: "a DOS end mark", text: "a,b\r\nb,c\r\n\x1a", want: "a~b b~c"},
		{name: "Excel's sep line", text: "sep=;\na,x;b\n", want: "a,x~b"},
		{name: "NetworkX attributes", text: "a b {'weight': 1, 'k': 2}\nb c {'weight': 2, 'k': 3}\nc d {}\n", want: "a~b b~c c~d"},
		{name: "a comment after an edge", text: "a b # first, of two\nb c\n", want: "a~b b~c"},
		{name: "an optional weight", text: "a b\nb c 2.5\n", want: "a~b b~c"},
		{name: "arrows", text: "a -> b\nb -> c\n", want: "a~b b~c"},
		{name: "Markdown", text: "```\n| from | to |\n|---|---|\n| a | b |\n```\n", want: "a~b"},
		{name: "a chosen separator", text: "a:b\n", options: "separator=:", want: "a~b"},
		{name: "an open quote", text: "a,b\n\"c,d\ne,f\n", refusal: says("line 2", "never closed")},
		{name: "two stray quotes", text: "a,b\n\"c,d\ne\",f\n", refusal: says("line 2", "line break")},
		{name: "an unquoted comma", text: "from,to\na,b\nAcme, Inc,c\n", refusal: says("line 3", "3 fields", "quote")},
		{name: "an unquoted comma without a header", text: "Acme, Inc,c\na,b\nb,d\n", refusal: says("line 1", "3 fields")},
		{name: "unquoted spaces", text: "Lima Quito\nNew York Lima\n", refusal: says("line 2", "3 fields")},
		{name: "a missing target before a weight", text: "a\tb\t1\nb\t\t2\nb\tc\t3\n", refusal: says("line 2", "no target")},
		{name: "one column", text: "a\nb\n", refusal: says("line 1", "no target", "--separator")},
		{name: "a short first row", text: "a\na,b\nb,c\n", refusal: says("line 1", "no target")},
		{name: "a short row far down", text: repeated(3000, func(i int) string { return fmt.Sprint(i, i+1) }) + "7\n", refusal: says("line 3001")},
		{name: "an endless line", text: "a b\n" + strings.Repeat("x", dialect.MaxLineBytes+1), refusal: says("line 2", "limit")},
	})
}

func TestHeadersAndTitlesAreToldFromEdges(t *testing.T) {
	t.Parallel()
	checkReadings(t, []reading{
		{name: "German", text: "Absender;Empfänger\nana;ben\n", want: "ana~ben"},
		{name: "Chinese", text: "发件人,收件人\n甲,乙\n", want: "乙~甲"},
		{name: "unknown names above numbers", text: "kutsuja,vastaaja\n1,2\n2,3\n", want: "1~2 2~3", note: "--header no"},
		{name: "unknown names beside a weight", text: "kutsuja,vastaaja,kesto\nana,ben,3\n", want: "ana~ben"},
		{name: "unknown names above names", text: "kutsuja,vastaaja\nana,ben\nben,cy\n", want: "ana~ben ben~cy kutsuja~vastaaja", note: "--header yes"},
		{name: "a chosen header", text: "kutsuja,vastaaja\nana,ben\n", options: "header=yes", want: "ana~ben"},
		{name: "a refused header", text: "source,target\na,b\n", options: "header=no", want: "a~b source~target"},
		{name: "a numbered pair", text: "protein1 protein2\nTP53 MDM2\n", want: "MDM2~TP53"},
		{name: "a lettered pair", text: "Node A,Node B\nana,ben\n", want: "ana~ben"},
		{name: "u and v", text: "u,v\nana,ben\n", want: "ana~ben"},
		{name: "numbered ids", text: "node1,node2\nnode3,node4\n", want: "node1~node2 node3~node4"},
		{name: "one edge of numbered ids", text: "user1,user2\n", want: "user1~user2"},
		{name: "ids like headings", text: "src-1,dst-1\nsrc-2,dst-2\n", want: "dst-1~src-1 dst-2~src-2"},
		{name: "a flow network", text: "source,sink\nsource,a\na,sink\n", want: "a~sink a~source sink~source"},
		{name: "countries", text: "DE,TO\nDE,FR\n", want: "DE~FR DE~TO"},
		{name: "an exporter who is a node", text: "Exported by,ana\nfrom,to\nana,ben\n", want: "ana~ben", note: "title"},
		{name: "a header among edges", text: "a,b\nb,c\nfrom,to\nc,a\nb,d\n", want: "a~b a~c b~c b~d from~to", note: "line 3 looks like a header"},
		{name: "unknown names above a dirty cell", text: "kuka,kenelle,kesto\n1,2,about 1\n2,3,2\n", want: "1~2 2~3"},
		{name: "unknown names above units", text: "kuka,kenelle,kesto\n-,-,s\n1,2,1\n2,3,2\n3,4,2\n", want: "1~2 2~3 3~4"},
		{name: "unknown names with the weight first", text: "kesto,kuka,kenelle\n1.5,1,2\n2,3,4\n", want: "1~2 3~4"},
		{name: "a family", text: "parent,child\nana,ben\n", want: "ana~ben"},
		{name: "words as nodes", text: "went,from\nfrom,to\nto,went\n", want: "from~to from~went to~went"},
		{name: "a name among numbers", text: "hub 9\n1 2\n2 3\n", want: "1~2 2~3 9~hub"},
		{name: "names before numbers", text: "x y\ny 1\n1 2\n2 3\n3 4\n", want: "1~2 1~y 2~3 3~4 x~y"},
		{name: "a missing weight on top", text: "a,b,NA\nc,d,1\n", want: "a~b c~d"},
		{name: "a title in prose", text: "Links from January to March\nsource target\na b\n", want: "a~b", note: "title"},
		{name: "a title in prose above commas", text: "Links from January to March\na,b\nb,c\n", want: "a~b b~c", note: "title"},
		{name: "a title in prose above numbers", text: "Links from January to March\n1 2\n2 3\n", want: "1~2 2~3", note: "title"},
		{name: "a title as wide as the table", text: "Peerings, March\n\nana,ben\nben,cy\n", want: "ana~ben ben~cy", note: "title"},
		{name: "an empty row among edges", text: "ana,ben\n\nben,cy\ncy,dee\n", want: "ana~ben ben~cy cy~dee"},
		{name: "details above", text: "Exported by,Ann\nDate,2026-01-01\n\nfrom,to\na,b\n", want: "a~b", note: "2 lines"},
		{name: "details above unknown names", text: "Exported by:,Ann\nRows,2\n\nkutsuja,vastaaja,kesto\na,b,1\nb,c,2\n", want: "a~b b~c"},
		{name: "a period above", text: "From,2026-01-01,To,2026-02-01\nSender,Recipient\na,b\n", want: "a~b"},
		{name: "a count on top", text: "3\n10 20\n20 30\n", want: "10~20 20~30", note: "title"},
		{name: "skipped lines", text: "3 2\n10 20\n", options: "skip_lines=1", want: "10~20"},
		{name: "joined files", text: "from,to\na,b\n\ufefffrom,to\nb,c\n", want: "a~b b~c"},
		{name: "units", text: "from,to,load\n-,-,kg\na,b,1\n", want: "a~b", note: "units"},
		{name: "totals", text: "from,to,n\na,b,1\nTotal,,1\n", want: "a~b", note: "totals"},
		{name: "an oil company", text: "from,to\nShell,BP\nTotal,BP\n", want: "BP~Shell BP~Total"},
		{name: "hashtags", text: "from,to\na,b\n#go,b\n\"#c\",b\n", want: "#c~b a~b", note: "line 3, skipped as comments"},
		{name: "only a header", text: "source,target\n", refusal: says("no edges")},
	})
}

func TestColumnsGetTheirRoles(t *testing.T) {
	t.Parallel()
	contacts := repeated(40, func(i int) string { return fmt.Sprint(1000+20*i, 1+i%3, 1+(i+1)%3, " 3A 3B") })
	checkReadings(t, []reading{
		{name: "Gephi", text: "Source,Target,Type,Id,Label,timeset,Weight\na,b,Directed,0,,,1\n", want: "a~b", note: "direction and weights were dropped"},
		{name: "any order", text: "weight,target,id,source\n1,b,9,a\n", want: "a~b"},
		{name: "a pandas index", text: ",source,target\n0,a,b\n1,b,c\n", want: "a~b b~c"},
		{name: "pandas without names", text: ",0,1\n0,5,6\n1,6,7\n", want: "5~6 6~7"},
		{name: "pandas without names or index", text: "0,1\nana,ben\nben,cy\n", want: "ana~ben ben~cy"},
		{name: "a pandas index without a header", text: "0,ana,ben\n1,ben,cy\n", want: "ana~ben ben~cy"},
		{name: "R's row names", text: "\"from\" \"to\"\n\"1\" 5 6\n\"2\" 6 7\n", want: "5~6 6~7"},
		{name: "R's default names", text: "\"\",\"V1\",\"V2\"\n\"1\",\"ana\",\"ben\"\n", want: "ana~ben"},
		{name: "flows", text: "src_port,src_ip,dst_port,dst_ip\n1,a,2,b\n", want: "a~b"},
		{name: "trips", text: "start_time,end_time,start_station,end_station\n2026-01-01,2026-01-02,a,b\n", want: "a~b"},
		{name: "a column for where the data came from", text: "user1,user2,source\na,b,web\n", want: "a~b"},
		{name: "ends known by their values", text: "flight,dep,arr\n11,AMS,LIM\n12,LIM,AMS\n", want: "AMS~LIM"},
		{name: "numbered actions", text: "ACTIONID\tUSERID\tTARGETID\n" + repeated(30, func(i int) string { return fmt.Sprintf("%d\t%d\t7", i, i%2) }), want: "0~7 1~7"},
		{name: "Reddit hyperlinks", text: "SOURCE_SUBREDDIT\tTARGET_SUBREDDIT\tPOST_ID\tTIMESTAMP\tPROPERTIES\na\tb\t1u4\t2013-12-31 16:39:58\t1.0,2.0,3.0\n", options: "window=week", want: "a~b"},
		{name: "CAIDA serial-2", text: "# source:topology|BGP\n1|2|-1|bgp\n2|3|0|mlp\n", want: "1~2 2~3"},
		{name: "CAIDA AS links", text: "# ark\nT\t1\t2\nM\t192.0.2.1\t7\t0\nD\t1\t2\t0\t3\nI\t2\t3\t1\t0\n", want: "1~2 2~3"},
		{name: "KONECT bipartite", text: "% bip unweighted\n1 1\n1 2\n", want: "left:1~right:1 left:1~right:2"},
		{name: "Matrix Market", text: "%%MatrixMarket matrix coordinate pattern symmetric\n% c\n3 3 2\n2 1\n3 2\n", want: "1~2 2~3"},
		{name: "JODIE", text: "user_id,item_id,timestamp,state_label,features\n0,0,0.0,0,0.1,0.2\n1,0,9.0,0,0.3,0.4\n", options: "bipartite window=1h", want: "left:0~right:0 left:1~right:0"},
		{name: "SocioPatterns with classes", text: contacts, options: "window=10m", want: "1~2 1~3 2~3 / 1~2 1~3 2~3"},
		{name: "SocioPatterns with Unix times", text: "1385982020 4 6 MP MP\n1386982020 1 9 PC PC\n", options: "window=7d", want: "4~6 / 1~9"},
		{name: "telephone numbers", text: "2125550101 2125550102 1700000000\n", options: "window=1d", want: "2125550101~2125550102"},
		{name: "a commented header", text: "# step source target\n1 a b\n2 b c\n", want: "a~b / b~c"},
		{name: "by position", text: "x a b 2\nx b c 4\n", options: "columns=-,source,target,step", want: "a~b / / b~c"},
		{name: "by heading", text: "p,q,r\nx,a,b\n", options: "columns=source=Q,target=r", want: "a~b"},
		{name: "a third column is no step", text: "1 2 1\n2 3 2\n", want: "1~2 2~3"},
		{name: "a column of weeks", text: "from,to,week\na,b,1\nb,c,2\n", want: "a~b b~c", note: "--columns source,target,step"},
		{name: "times without a window", text: "from,to,date\na,b,01/02/2026\nb,c,02/02/2026\n", want: "a~b b~c", note: "--window"},
		{name: "two sources", text: "source_name,source_email,target_name,target_email\n1,a,2,b\n", refusal: says("--columns source,-,target")},
		{name: "three unknown columns", text: "kuka,mita,missa,n\na,b,c,1\n", refusal: says("any two of", "--columns")},
		{name: "a missing end", text: "target,weight\na,1\n", refusal: says("source and a target", "--columns")},
		{name: "a missing end above text", text: "to,label\nana,x\n", refusal: says("source and a target")},
		{name: "times or sources", text: "20 1 2\n40 2 3\n", refusal: says("--columns time,source,target", "--columns source,target")},
		{name: "row numbers or sources", text: repeated(60, func(i int) string { return fmt.Sprint(i+1, 1+i%23, 1+i*7%29, 1700000000+i) }), refusal: says("--columns=-,source,target,time")},
		{name: "sorted telephone numbers", text: "2125550101 7 30\n2125550102 8 45\n", refusal: says("--columns source,target")},
		{name: "triples", text: "a pp b\nb pp c\nc pd a\n", refusal: says("--columns source,-,target")},
		{name: "weights are no times", text: "a b 0.5\nb c 0.2\n", options: "window=7d", refusal: says("no time column")},
		{name: "two times", text: "from,to,ordered,paid\na,b,2026-01-01,2026-01-09\n", options: "window=7d", refusal: says("--columns source,target,time ", "--columns source,target,-,time", "--columns source,target,time,end")},
		{name: "an unknown heading", text: "p,q\n1,2\n", options: "columns=source=p,target=z", refusal: says(`"z"`, `"q"`)},
		{name: "a step that is not whole", text: "source,target,step\na,b,1.5\n", refusal: says("line 2", "whole number")},
		{name: "a labelled matrix", text: ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", refusal: says("adjacency matrix")},
		{name: "a bare matrix", text: "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", refusal: says("adjacency matrix")},
	})
}

func TestHeadingsThatMisleadAreNotFollowed(t *testing.T) {
	t.Parallel()
	checkReadings(t, []reading{
		{name: "source is a channel", text: "source,from_user,to_user\nweb,a,b\napp,b,c\nweb,c,a\n", refusal: says(`"source"`, `"from_user"`, "--columns")},
		{name: "source has a name too", text: "source,source_name,target\n1,ann,2\n2,bo,3\n3,cy,1\n", want: "1~2 1~3 2~3"},
		{name: "scores before teams", text: "score1,score2,team1,team2\n0,1,a,b\n2,1,b,c\n", refusal: says("--columns=-,-,source,target")},
		{name: "teams before scores", text: "team1,team2,score1,score2\na,b,0,1\nb,c,2,1\n", want: "a~b b~c"},
		{name: "ends with their names", text: "u,v,u_name,v_name\n1,2,ann,bo\n2,3,bo,cy\n", want: "1~2 2~3"},
		{name: "year and month", text: "from,to,year,month\na,b,2025,1\nb,c,2026,2\n", options: "window=month", want: "a~b " + strings.Repeat("/ ", 13) + "b~c"},
		{name: "month and day", text: "from,to,month,day\na,b,1,30\nb,c,2,1\n", options: "window=7d", refusal: says("spread over", `"day"`)},
		{name: "year and month by year", text: "from,to,year,month\na,b,2025,1\nb,c,2026,2\n", options: "window=year", want: "a~b / b~c"},
		{
			name: "one heading for many features", text: "user_id,item_id,timestamp,features\n0,1,0.0,0.1,0.2,0.3\n1,2,90000.0,0.4,0.5,0.6\n",
			options: "window=1d", want: "0~1 / 1~2", note: "--bipartite",
		},
	})
}

func TestOtherListsOfAGraphAreNotTakenForEdges(t *testing.T) {
	t.Parallel()
	checkReadings(t, []reading{
		{name: "neighbours after a colon", text: "1: 2 3\n2: 3 5\n3: 4 1\n", refusal: says("adjacency list")},
		{name: "neighbours between tabs", text: "1\t2\t3\t4\n2\t3\t5\n3\t4\n4\t5\t6\t7\n", refusal: says("adjacency list")},
		{name: "neighbours between blanks", text: "1 2 3 4\n2 3\n3 4 5\n", refusal: says("adjacency list", "--columns source,target")},
		{name: "optional columns", text: "a\tb\t0.5\tnew\nb\tc\t2\nc\ta\n", want: "a~b a~c b~c"},
		{name: "DIMACS", text: "c example\np edge 3 2\ne 1 2\ne 2 3\n", refusal: says("DIMACS")},
		{name: "Matrix Market with one %", text: "%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 3\n2 1\n", want: "left:1~right:3 left:2~right:1"},
	})
}

func TestIDsStayText(t *testing.T) {
	t.Parallel()
	checkReadings(t, []reading{
		{name: "numbers spelled two ways", text: "1 1.0\n1e3 1000\n", want: "1~1.0 1000~1e3", note: "two nodes"},
		{name: "versions", text: "1.0 1.5\n1.5 2.0\n2.0 2.1\n", want: "1.0~1.5 1.5~2.0 2.0~2.1"},
		{name: "a pandas column of floats", text: "1,2.0\n2,3.0\n3,4.0\n", want: "1~2 2~3 3~4", note: "decimals"},
		{name: "NumPy's savetxt", text: "1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n3.000e+00 1.200e+01\n", want: "1~2 12~3 2~3"},
		{name: "accents in two forms", text: "Jose\u0301,a\nJos\u00e9,b\n", want: "José~a José~b"},
		{name: "Namibia", text: "NA,ZA\n", want: "NA~ZA", note: "missing value"},
		{name: "two cases", text: "ana,bob\nBOB,cy\n", want: "BOB~cy ana~bob", note: "look alike"},
		{name: "wide digits", text: "1,2\n2,3\n3,１\n", want: "1~2 2~3 3~１", note: "nearly all other ids are numbers"},
		{name: "several recipients", text: "from,to\na@x,\"b@x; c@x\"\n", want: "a@x~b@x a@x~c@x", note: "--split none"},
		{name: "a failed formula", text: "from,to\n#N/A,b\n", refusal: says("line 2", "spreadsheet's error")},
		{name: "markup", text: "<img src=x onerror=alert(1)>,=1+1\n", want: "<img src=x onerror=alert(1)>~=1+1"},
		{name: "ids in brackets", text: "[a] [b]\n", want: "[a]~[b]"},
		{name: "rounded by a spreadsheet", text: "a,b\n1.23457E+11,b\n", refusal: says("line 2", "rounded")},
		{name: "too long", text: "a,b\nb," + strings.Repeat("x", 1025), refusal: says("line 2", "1024")},
	})
}
