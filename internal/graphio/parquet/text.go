package parquet

import (
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

const (
	secondsInDay    = 24 * 60 * 60
	julianDayOf1970 = 2_440_588
	// maxDecimalDigits is that of Arrow's widest decimal. The work on one grows faster than its length.
	maxDecimalDigits = 76
)

type appender = func([]byte, parquet.Value) []byte

// textOf returns the function that writes a column's values as CSV would have them.
func textOf(t parquet.Type) appender {
	var logical format.LogicalTypeValue
	if t.LogicalType() != nil {
		logical = t.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *format.DateType:
		return func(cell []byte, v parquet.Value) []byte {
			return celltext.AppendWallTime(cell, time.Unix(int64(v.Int32())*secondsInDay, 0).UTC())
		}
	case *format.TimestampType:
		return timestampText(logical)
	case *format.TimeType:
		unit := duration(logical.Unit)
		return func(cell []byte, v parquet.Value) []byte {
			return time.Time{}.Add(time.Duration(v.Int64())*unit).AppendFormat(cell, "15:04:05.999999999")
		}
	case *format.DecimalType:
		return func(cell []byte, v parquet.Value) []byte { return appendDecimal(cell, v, int(logical.Scale)) }
	case *format.UUIDType:
		return func(cell []byte, v parquet.Value) []byte {
			b := v.ByteArray()
			return fmt.Appendf(cell, "%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
		}
	case *format.IntType:
		if !logical.IsSigned {
			return appendUnsigned
		}
	}
	return appendPhysical
}

func duration(unit format.TimeUnit) time.Duration {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.Millisecond
	case *format.MicroSeconds:
		return time.Microsecond
	default:
		return time.Nanosecond
	}
}

// timestampText writes an instant with its zone, and a wall-clock time without, so that the option time_zone applies to it.
func timestampText(t *format.TimestampType) appender {
	unit := duration(t.Unit)
	inSecond := int64(time.Second / unit)
	return func(cell []byte, v parquet.Value) []byte {
		moment := time.Unix(v.Int64()/inSecond, v.Int64()%inSecond*int64(unit)).UTC()
		if t.IsAdjustedToUTC {
			return moment.AppendFormat(cell, time.RFC3339Nano)
		}
		return celltext.AppendWallTime(cell, moment)
	}
}

func appendUnsigned(cell []byte, v parquet.Value) []byte {
	if v.Kind() == parquet.Int32 {
		return strconv.AppendUint(cell, uint64(v.Uint32()), 10)
	}
	return strconv.AppendUint(cell, v.Uint64(), 10)
}

func appendPhysical(cell []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(cell, v.Boolean())
	case parquet.Int32:
		return strconv.AppendInt(cell, int64(v.Int32()), 10)
	case parquet.Int64:
		return strconv.AppendInt(cell, v.Int64(), 10)
	case parquet.Int96: // the timestamps of Spark, Hive and Impala: nanoseconds, and a Julian day in UTC
		words := v.Int96()
		return time.Unix((int64(words[2])-julianDayOf1970)*secondsInDay, int64(words[1])<<32|int64(words[0])).UTC().AppendFormat(cell, time.RFC3339Nano)
	case parquet.Float:
		return appendFloat(cell, float64(v.Float()), 32)
	case parquet.Double:
		return appendFloat(cell, v.Double(), 64)
	}
	if utf8.Valid(v.ByteArray()) {
		return append(cell, v.ByteArray()...)
	}
	return hex.AppendEncode(cell, v.ByteArray())
}

// appendFloat writes whole numbers without a point, since pandas turns a column of integers into
// floats once it has a gap. Those too large to be exact keep an exponent, by which they are known as ids that have lost digits.
func appendFloat(cell []byte, x float64, bits int) []byte {
	switch {
	case math.IsNaN(x):
		return cell
	case math.Abs(x) < 1<<53 && (x == 0 || math.Abs(x) >= 1e-4):
		return strconv.AppendFloat(cell, x, 'f', -1, bits)
	default:
		return strconv.AppendFloat(cell, x, 'e', -1, bits)
	}
}

func appendDecimal(cell []byte, v parquet.Value, scale int) []byte {
	unscaled := new(big.Int)
	switch v.Kind() {
	case parquet.Int32:
		unscaled.SetInt64(int64(v.Int32()))
	case parquet.Int64:
		unscaled.SetInt64(v.Int64())
	default: // big-endian two's complement
		b := v.ByteArray()
		if len(b) > maxDecimalDigits {
			return hex.AppendEncode(cell, b)
		}
		unscaled.SetBytes(b)
		if len(b) > 0 && b[0] >= 0x80 {
			unscaled.Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
		}
	}
	scale = min(max(scale, 0), maxDecimalDigits)
	number := new(big.Rat).SetFrac(unscaled, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil))
	digits, _ := number.FloatPrec() // so that 1.500 cannot be taken for 1,500
	return append(cell, number.FloatString(digits)...)
}
