package vocab

var (
	// Source heads the end that a link comes from.
	Source = Of(`source sources src from sender origin orig caller follower citing payer rater parent ego
		fromnodeid sourceid srcid fromid fromnode sourcenode idorigh
		von quelle absender sender de expéditeur émetteur origine origen desde remitente emisor fuente origem remetente
		da mittente sorgente van bron afzender od nadawca źródło från fra avsändare kaynak gönderen
		от откуда источник отправитель 源 来源 起点 发件人 发送者 送信者 送信元 始点 출발 발신자`)
	// Target heads the end that it goes to.
	Target = Of(`target targets tgt trg dst dest destination to recipient recipients receiver callee followee
		followed cited payee ratee child alter sink tonodeid targetid dstid toid tonode targetnode idresph
		nach an ziel empfänger vers à cible destinataire destino hasta para destinatario receptor objetivo alvo
		destinazione naar aan doel ontvanger do odbiorca cel till til mottagare hedef alıcı
		кому куда цель получатель 目标 终点 收件人 接收者 受信者 宛先 送信先 終点 도착 수신자`)
	// Time heads times and dates.
	Time = Of(`time times timestamp timestamps ts t date datetime unixtime unixts epoch when day year created sent
		datum zeit zeitpunkt zeitstempel uhrzeit jahr heure horodatage année fecha hora tiempo año data ora tempo tijd czas tid tarih
		anno ano jaar год 年 年份
		дата время 时间 日期 日時 日付 時刻 날짜 시간`)
	// Step heads step numbers.
	Step = Of(`step`)
	// Period heads columns that may count steps, but are not taken to unless the user says so.
	Period = Of(`snapshot timestep period week month wave round slice
		quarter season yyyymm yearmonth ym periode periodo monat mois mes mese maand quartal trimestre woche semaine semana`)
	// Other heads columns that hold no node.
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

// UsualEnd has the words that are headings even where a node has the same name. Others, such as DE, may be ids.
var UsualEnd = Of("source target from to src dst sender recipient receiver origin destination")

// Node has what people call the two ends when they number them.
var Node = Of(`node vertex id user person name actor author member protein gene interactor country city company
	account player entity item word character agent individual partner as asn host station airport team v col column knoten nodo noeud`)

// Total opens a row of totals.
var Total = Of("total totals grandtotal sum summe gesamt totale totaal итого 合计 合計")

// Record heads the id of a row, such as a commit or a connection, which is no node.
var Record = Of(`commit hash sha uid uuid guid message msg transaction tx txn txid session conn connection flow order invoice ticket
	event record request trace call trip ride booking`)

// Copy heads further recipients of a mail.
var Copy = Of("cc bcc ccs cci cco ccn kopie blindkopie copie copia копия 抄送 密送 참조")

// NodeID heads the first column of a list of nodes.
var NodeID = Of("id name node nodeid vertex label key knoten nom nombre")

// Party has the things that act in a two-sided network, and Thing those that they act on.
var (
	Party = Of(`user customer client buyer member person author actor student employee patient reviewer reader listener viewer visitor
		player account investor donor voter editor developer director shopper cust uid kunde kunden nutzer benutzer utilisateur usuario cliente 用户`)
	Thing = Of(`item movie film product article paper book song track artist album video game course page forum group thread post topic
		tag venue business restaurant store shop merchant place location club team project repo repository file drug disease sku isbn
		hotel event app iid produkt artikel produit producto prodotto produto pelicula livre buch 商品`)  //nolint:misspell // Spanish
)

// peers name an end that is of the same kind as the other one.
var peers = Of("friend contact partner other peer neighbor neighbour manager boss supervisor mentor parent child follower followee following referrer reply winner loser home away opponent target source")

// Sending has the headings of a source that show a direction, as "source" itself does not.
var Sending = Of(`from sender origin orig caller follower citing payer rater exporter seller lender src start tail
	von absender expéditeur remitente mittente afzender origine origen отправитель 发件人`)

// Headings of a column of weights, from the surest down.
var (
	Weight = Of("weight weights w wt gewicht poids peso waga вес 权重 重み")
	Amount = Of(`count counts n freq frequency amount value values volume flow flows trade exports imports total quantity qty strength
		intensity rating score stars bytes packets passengers flights trips people messages emails calls migrants refugees usd eur
		anzahl betrag wert menge montant valeur nombre quantité cantidad importe monto valor valore importo aantal bedrag сумма 金额 数量`)
	// Label heads a column that says whether a row is a link at all.
	Label = Of("label link linked islink edge isedge tie exists present active connected observed y")
	// NotAmount heads numbers that are no weights.
	NotAmount = Of(`id idx index row unnamed no nr num number key code type kind class category label status flag duration port lat lon lng
		latitude longitude x y z age zip hour minute second weekday step layer color colour sign`)
)
