package vocab

import (
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// Headings of a date and of its parts.
var (
	Date    = Of("date datetime datum fecha data дата 日期 日付 날짜")
	Year    = Of("year yr yyyy jahr année año anno ano jaar год 年 年份")
	Quarter = Of("quarter qtr q quartal trimestre kwartaal квартал 季度")
	Month   = Of("month mon mo mm monat mois mes mese maand месяц 月 月份")
	Week    = Of("week wk isoweek weekofyear woche kw kalenderwoche semaine semana settimana неделя")
	Day     = Of("day dayofmonth dom dd tag jour día giorno dag день 日")
	Hour    = Of("hour hr hh stunde")
)

var (
	opening = Of(`start starts started begin begins began beginning from since onset joined join opened open effective established formed signed hired
		startdate starttime begindate validfrom fromdate datefrom tstart von ab seit eintritt début debut depuis du entrée inicio desde alta inizio dal
		vanaf van начало начала с`)
	closing = Of(`end ends ended ending to until till thru through terminus stop stopped left leave closed close expiry expires expired expiration
		terminated termination cancelled canceled deleted removed revoked dissolved unfollowed finish finished enddate endtime validto validuntil todate dateto tend
		bis austritt ablauf fin au jusqu sortie hasta baja término fim até fine al tot einde конец окончание окончания по`)
	// Words for the bounds that are parts of longer ones, in languages that join words.
	openingParts = []string{"beginn", "anfang", "startdat", "startzeit", "begindat", "开始", "開始", "시작"}
	closingParts = []string{"enddat", "endzeit", "einddat", "vertragsende", "laufzeitende", "结束", "終了", "종료"}
	// boundFillers leave a heading one for time, as in valid_from.
	boundFillers = Of("valid active effective at on gültig valide válido de di")
	// Exclusive heads the end of an interval that does not belong to it, as in statnet and GEXF.
	Exclusive = Of("terminus endopen")
)

// Opens reports whether a heading may name the start of an interval.
func Opens(heading string) bool { return mentions(heading, opening, openingParts) }

// Closes reports whether a heading may name the end of an interval.
func Closes(heading string) bool {
	return mentions(heading, closing, closingParts) || Exclusive.Rank(heading) == Exact || slices.Contains(Words(heading), "ende")
}

// FirstAndLast reports whether two headings differ only as first_seen and last_seen do.
func FirstAndLast(first, last string) bool {
	a, b := strings.Join(Words(first), " "), strings.Join(Words(last), " ")
	return a != b && strings.Replace(a, "first", "last", 1) == b
}

func mentions(heading string, words Set, parts []string) bool {
	own := Words(heading)
	joined := strings.Join(own, "")
	return words[joined] || slices.ContainsFunc(own, func(w string) bool { return words[w] }) ||
		slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(joined, celltext.Fold(part)) })
}

// NamesTime reports whether the heading of a bound says by itself that it holds times, as onset and end_year do.
func NamesTime(heading string) bool {
	return slices.ContainsFunc(Words(heading), func(w string) bool {
		return Time[w] || Step[w] || Period[w] || w == "onset" || w == "terminus" || w == "valid" || strings.HasSuffix(w, "time") || strings.HasSuffix(w, "date")
	})
}

// IsBareBound reports whether a heading names a bound and nothing else, as "from" does and "from_station" does not.
func IsBareBound(heading string) bool {
	return len(slices.DeleteFunc(Words(heading), func(w string) bool { return boundFillers[w] })) <= 1
}

// Action heads a column that may say whether a row adds a link or removes it.
var Action = Of(changeWords + " type kind status state typ art")

// Change has those of Action that leave no doubt.
var Change = Of(changeWords)

const changeWords = "action event op operation change activity aktion ereignis vorgang änderung opération événement acción evento azione actie действие 操作"

// The values of such a column.
var (
	Adding = Of(`add added adds addition insert inserted create created new follow followed follows friend friended join joined connect connected
		link linked subscribe subscribed open opened start started begin up on announce announced grant granted assign assigned hire hired signed activate activated
		hinzufügen hinzugefügt neu eintritt ajout ajouter ajouté alta añadir agregar aggiunto toevoegen 添加 追加`)
	// Keeping has the values that leave a link in place, and so count as adding it.
	Keeping  = Of("update updated modify modified change changed renew renewed")
	Removing = Of(`remove removed removes removal delete deleted del rm rem fired expired deletion drop dropped unfollow unfollowed unfollows unfriend unfriended leave left
		disconnect disconnected unlink unlinked unsubscribe unsubscribed close closed end ended stop stopped down off withdraw withdrawn withdrawal
		revoke revoked cancel cancelled canceled terminate terminated deactivate deactivated
		entfernen entfernt löschen gelöscht austritt suppression supprimer supprimé retrait baja eliminar rimosso verwijderen 删除 削除`)
)
