package vocab

var (
	// Source heads the end that a link comes from.
	Source = Of(`source sources src from sender origin orig caller follower citing payer rater parent ego
		fromnodeid sourceid srcid fromid fromnode sourcenode
		von quelle absender sender de expéditeur émetteur origine origen desde remitente emisor fuente origem remetente
		da mittente sorgente van bron afzender od nadawca źródło från fra avsändare kaynak gönderen
		от откуда источник отправитель 源 来源 起点 发件人 发送者 送信者 送信元 始点 출발 발신자`)
	// Target heads the end that it goes to.
	Target = Of(`target targets tgt trg dst dest destination to recipient recipients receiver callee followee
		followed cited payee ratee child alter sink tonodeid targetid dstid toid tonode targetnode
		nach an ziel empfänger vers à cible destinataire destino hasta para destinatario receptor objetivo alvo
		destinazione naar aan doel ontvanger do odbiorca cel till til mottagare hedef alıcı
		кому куда цель получатель 目标 终点 收件人 接收者 受信者 宛先 送信先 終点 도착 수신자`)
	// Time heads times and dates.
	Time = Of(`time times timestamp timestamps ts t date datetime unixtime unixts epoch when day year created sent
		datum zeit zeitpunkt zeitstempel uhrzeit jahr heure horodatage année fecha hora tiempo año data ora tempo tijd czas tid tarih
		дата время 时间 日期 日時 日付 時刻 날짜 시간`)
	// Step heads step numbers.
	Step = Of(`step`)
	// Period head columns that may count steps, but are not taken to unless the user says so.
	Period = Of(`snapshot timestep period week month wave round slice`)
	// Other head columns that hold no node.
	Other = Of(`weight weights w count amount value score rating sign duration type label id idx index row
		unnamed note notes comment gewicht anzahl betrag poids montant peso cantidad waga вес 权重`)
	// fillerWords add nothing to the word beside them, as in source_id or created_at.
	fillerWords = Of(`id node vertex name user account address addr email ip as asn key at on utc unix s ms`)
)

// endPairs name the two ends only as a pair, and are as likely to be ids as headings.
var endPairs = [][2]string{
	{"u", "v"}, {"u", "i"}, {"i", "j"}, {"head", "tail"}, {"user", "item"}, {"start", "end"},
	{"left", "right"}, {"subject", "object"}, {"buyer", "seller"}, {"exporter", "importer"},
	{"1", "2"}, {"0", "1"}, {"a", "b"}, {"x", "y"}, {"one", "two"},
}

// UsualEnd are headings even where a node has the same name. Others, such as DE, may be ids.
var UsualEnd = Of("source target from to src dst sender recipient receiver origin destination")

// Node are what people call the two ends when they number them.
var Node = Of(`node vertex id user person name actor author member protein gene interactor country city company
	account player entity item word character agent individual partner as asn host station airport team v col column knoten nodo noeud`)

// Total opens a row of totals.
var Total = Of("total totals grandtotal sum summe gesamt totale totaal итого 合计 合計")

// Headings of a date and of its parts.
var (
	Year  = Of("year jahr année año")
	Date  = Of("date datetime datum fecha data дата 日期 日付 날짜")
	Day   = Of("day")
	Month = Of("month monat mois mes")
)
