package exact

import (
	"math/big"
	"strconv"
	"strings"
)

// maxDigits is the length of the longest integer within MaxBits.
const maxDigits = MaxBits*30103/100000 + 1

// numeralLength measures the numeral that text starts with, with any exponent.
func numeralLength(text string) int {
	length := span(text, 0, func(c byte) bool { return isDigit(c) || c == '.' })
	if length+1 < len(text) && text[length]|0x20 == 'e' {
		digits := length + 1
		if text[digits] == '+' || text[digits] == '-' {
			digits++
		}
		if end := span(text, digits, isDigit); end > digits {
			return end
		}
	}
	return length
}

func (b *budget) numeral(text string) Number {
	if len(text) > maxDigits {
		refuseOn(errTooLong)
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return ratio(big.NewInt(n), bigOne)
	}
	mantissa, exponent, scientific := strings.Cut(strings.ToLower(text), "e")
	whole, decimals, _ := strings.Cut(mantissa, ".")
	digits, ok := new(big.Int).SetString(whole+decimals, 10)
	if !ok {
		refuse("%q is not a number", abbreviate(text))
	}
	x := ratio(digits, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(decimals))), nil))
	if looksRounded(x, whole+decimals) {
		refuse("%s looks rounded, and edges need exact coordinates: write a fraction or a root, such as sqrt(3)/2", abbreviate(text))
	}
	if scientific {
		power, _ := new(big.Int).SetString(exponent, 10)
		x = b.mul(x, b.pow(Int(10), ratio(power, bigOne)))
	}
	return b.checked(x)
}

// looksRounded lets through the decimals that people write for exact values:
// 0.5, 0.28, 0.0625 and 0.001, but not 0.33 or 0.866.
func looksRounded(x Number, digits string) bool {
	if x.IsZero() || len(strings.Trim(digits, "0")) == 1 {
		return false
	}
	q := x.denominator
	return q.BitLen() > 11 || q.Int64() > 25 && 1024%q.Int64() != 0
}
