package graphio

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// vocabulary is a set of words as headerWords gives them.
type vocabulary map[string]bool

func vocabularyOf(list string) vocabulary {
	v := vocabulary{}
	for word := range strings.FieldsSeq(list) {
		v[fold(word)] = true
	}
	return v
}

var (
	sourceWords = vocabularyOf(`source sources src from sender origin orig caller follower citing payer rater parent ego
		fromnodeid sourceid srcid fromid fromnode sourcenode
		von quelle absender sender de expéditeur émetteur origine origen desde remitente emisor fuente origem remetente
		da mittente sorgente van bron afzender od nadawca źródło från fra avsändare kaynak gönderen
		от откуда источник отправитель 源 来源 起点 发件人 发送者 送信者 送信元 始点 출발 발신자`)
	targetWords = vocabularyOf(`target targets tgt trg dst dest destination to recipient recipients receiver callee followee
		followed cited payee ratee child alter sink tonodeid targetid dstid toid tonode targetnode
		nach an ziel empfänger vers à cible destinataire destino hasta para destinatario receptor objetivo alvo
		destinazione naar aan doel ontvanger do odbiorca cel till til mottagare hedef alıcı
		кому куда цель получатель 目标 终点 收件人 接收者 受信者 宛先 送信先 終点 도착 수신자`)
	timeWords = vocabularyOf(`time times timestamp timestamps ts t date datetime unixtime unixts epoch when day year created sent
		datum zeit zeitpunkt zeitstempel uhrzeit jahr heure horodatage année fecha hora tiempo año data ora tempo tijd czas tid tarih
		дата время 时间 日期 日時 日付 時刻 날짜 시간`)
	stepWords = vocabularyOf(`step`)
	// periodWords head columns that may count steps, but are not taken to unless the user says so.
	periodWords = vocabularyOf(`snapshot timestep period week month wave round slice`)
	// otherWords head columns that hold no node.
	otherWords = vocabularyOf(`weight weights w count amount value score rating sign duration type label id idx index row
		unnamed note notes comment gewicht anzahl betrag poids montant peso cantidad waga вес 权重`)
	// fillerWords add nothing to the word beside them, as in source_id or created_at.
	fillerWords = vocabularyOf(`id node vertex name user account address addr email ip as asn key at on utc unix s ms`)
)

// endPairs name the two ends only as a pair, and are as likely to be ids as headings.
var endPairs = [][2]string{
	{"u", "v"}, {"u", "i"}, {"i", "j"}, {"head", "tail"}, {"user", "item"}, {"start", "end"},
	{"left", "right"}, {"subject", "object"}, {"buyer", "seller"}, {"exporter", "importer"},
	{"1", "2"}, {"0", "1"}, {"a", "b"}, {"x", "y"}, {"one", "two"},
}

// fold puts a word in lower case without accents.
func fold(word string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(word))
}

// headerWords cuts a heading at punctuation, capitals and digits: FromNode_2 is from, node, 2.
func headerWords(heading string) []string {
	if len(heading) > 100 {
		return nil
	}
	var spaced strings.Builder
	previous := ' '
	for _, r := range heading {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			r = ' '
		}
		if unicode.IsUpper(r) && unicode.IsLower(previous) || unicode.IsDigit(r) != unicode.IsDigit(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		previous = r
	}
	return strings.Fields(fold(spaced.String()))
}

// How surely a heading names something.
const (
	unnamed   = iota
	mentioned // source_port
	qualified // source_id
	exact     // source
)

func (v vocabulary) rank(heading string) int {
	words := headerWords(heading)
	switch {
	case v[strings.Join(words, "")]:
		return exact
	case !slices.ContainsFunc(words, func(w string) bool { return v[w] }):
		return unnamed
	case !slices.ContainsFunc(words, func(w string) bool { return !v[w] && !fillerWords[w] }):
		return qualified
	case slices.ContainsFunc(words, func(w string) bool { return v[w] && (len(w) > 2 || w == "to") }):
		return mentioned
	}
	return unnamed
}

// best returns those of the columns whose headings name v most surely.
func (v vocabulary) best(headings []string, columns []int) (best []int, rank int) {
	for _, column := range columns {
		switch r := v.rank(row{cells: headings}.cell(column)); {
		case r > rank:
			best, rank = []int{column}, r
		case r == rank && r != unnamed:
			best = append(best, column)
		}
	}
	return best, rank
}

// pairedHeadings reports whether two headings differ only as one of endPairs, as do node_a and node_b.
func pairedHeadings(first, second string) bool {
	a, b := headerWords(first), headerWords(second)
	if len(a) != len(b) {
		return false
	}
	differences, paired := 0, false
	for i := range a {
		if a[i] != b[i] {
			differences++
			paired = slices.Contains(endPairs, [2]string{a[i], b[i]}) || slices.Contains(endPairs, [2]string{b[i], a[i]})
		}
	}
	return differences == 1 && paired
}

// namesEnds reports whether a row has a heading for the source and another for the target.
func namesEnds(cells []string) bool {
	var source, target bool
	for _, cell := range cells[:min(len(cells), maxProfiled)] {
		if strings.ContainsAny(cell, "0123456789@") {
			continue
		}
		from, to := sourceWords.rank(cell), targetWords.rank(cell)
		source, target = source || from > to, target || to > from
	}
	return source && target
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
