package exact

import (
	"math/big"
	"strconv"
	"strings"
)

const (
	// maxDigits is the length of the longest integer within MaxBits.
	maxDigits = MaxBits*30103/100000 + 1
	// displayDigits is how many digits a spreadsheet keeps when it shortens a long number to 1.23457E+11.
	displayDigits = 6
)

func isDigitOrPoint(c byte) bool { return isDigit(c) || c == '.' }

// numeralLength measures the numeral that text starts with. Its exponent follows
// e, E or Mathematica's *^, and Mathematica may mark its precision: 1.5`16*^3.
func numeralLength(text string) int {
	length := span(text, 0, isDigitOrPoint)
	if marked := span(text, length, func(c byte) bool { return c == '`' }); marked > length {
		length = span(text, marked, isDigitOrPoint)
	}
	for _, mark := range []string{"e", "E", "*^"} {
		if !strings.HasPrefix(text[length:], mark) {
			continue
		}
		digits := length + len(mark)
		if digits < len(text) && (text[digits] == '+' || text[digits] == '-') {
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
		return Int(n)
	}
	mantissa, exponent, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(text), "*^", "e"), "e")
	mantissa, _, _ = strings.Cut(mantissa, "`")
	whole, decimals, _ := strings.Cut(mantissa, ".")
	digits, ok := new(big.Int).SetString(whole+decimals, 10)
	if !ok {
		refuse("%q is not a number", abbreviate(text))
	}
	power := new(big.Int)
	if exponent != "" {
		power.SetString(exponent, 10)
	}
	power.Sub(power, big.NewInt(int64(len(decimals))))
	x := b.mul(ratio(digits, bigOne), b.pow(Int(10), ratio(power, bigOne)))
	shortened := power.Sign() > 0 && len(strings.Trim(whole+decimals, "0")) >= displayDigits
	if shortened || x.LooksRounded() {
		refuse("%s looks rounded, and edges need exact coordinates: write a fraction or a root, such as sqrt(3)/2",
			abbreviate(text))
	}
	return x
}

// LooksRounded reports whether x is a decimal that probably stands for another
// number, as 0.33 and 0.866 do. It lets through those that people write for exact
// values: 0.5, 0.28, 0.0625 and 0.001.
func (x Number) LooksRounded() bool {
	if x.IsZero() || !x.isRational() {
		return false
	}
	if q := x.denominator; q.BitLen() <= 11 && (q.Int64() <= 25 || 1024%q.Int64() == 0) {
		return false
	}
	rest := new(big.Int).Set(x.denominator)
	places := max(divideOut(rest, 2), divideOut(rest, 5))
	if rest.Cmp(bigOne) != 0 {
		return false
	}
	digits := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
	digits.Mul(digits, &x.numerators[0]).Quo(digits, x.denominator)
	return digits.CmpAbs(big.NewInt(10)) > 0
}
