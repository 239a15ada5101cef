package exact

import (
	"errors"
	"fmt"
)

// Limits on a number.
const (
	// MaxDegree bounds the degree of a number's field, with i adjoined.
	MaxDegree = 1024
	// MaxBits bounds the length of each integer in a number. Each nested root halves it.
	MaxBits = 1 << 16

	// maxWork bounds one operation, in products of two machine words. It is a
	// count and not a time, so that every machine refuses the same things.
	maxWork = 1 << 28
	// termWork is what touching one coefficient costs, on that scale.
	termWork = 32
)

var (
	errTooLong      = fmt.Errorf("the number needs integers of more than %d bits, the limit", MaxBits)
	errTooMuchWork  = errors.New("the computation passes the limit on work for one exact operation")
	errDivideByZero = errors.New("division by zero")
)

// budget does arithmetic within the limits. Its methods give up by a panic that
// compute turns into an error, so that formulas can be written as formulas.
type budget struct {
	spent     int64
	unlimited bool // lifts the limits on work and bits, for what must not fail
}

type refusal struct{ error }

func refuse(format string, args ...any) { panic(refusal{fmt.Errorf(format, args...)}) }

func refuseOn(err error) {
	if err != nil {
		panic(refusal{err})
	}
}

// attempt runs work, and returns the refusal that ended it, if any.
func attempt(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case refusal:
			err = cause.error
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}

func compute(formula func(*budget) Number) (result Number, err error) {
	err = attempt(func() { result = formula(new(budget)) })
	return result, err
}

func (b *budget) spend(work int64) {
	if b.spent += work; b.spent > maxWork && !b.unlimited {
		refuseOn(errTooMuchWork)
	}
}

// admit checks the field of an operation on x and y, and pays for a pass over it.
func (b *budget) admit(x, y Number) {
	field := x.field.join(y.field)
	refuseOn(field.checkLimits())
	b.spend(int64(field.Degree()+8) * termWork * 4)
}

func (b *budget) checked(x Number) Number {
	terms, bits := x.size()
	if bits > MaxBits && !b.unlimited {
		refuseOn(errTooLong)
	}
	if roots := len(x.field.roots); roots > 0 {
		refuseOn(x.field.checkLimits())
		if limit := MaxBits >> roots; bits > limit { // printing squares the integers once for each root
			refuse("a number with %d nested roots needs integers of more than %d bits, the limit", roots, limit)
		}
	}
	b.spend((int64(terms) + 8) * words(bits) * words(bits)) // bringing it to lowest terms
	return x
}

func words(bits int) int64 { return int64(bits/64 + 1) }

func (b *budget) add(x, y Number) Number {
	if !x.field.sharesTower(y.field) {
		return b.inTower(x, y, (*tower).plus)
	}
	b.admit(x, y)
	return b.checked(sum(x, y))
}

func (b *budget) mul(x, y Number) Number {
	if x.field.IsNested() && y.field.IsNested() {
		return b.inTower(x, y, (*tower).times)
	}
	b.admit(x, y)
	xTerms, xBits := x.size()
	yTerms, yBits := y.size()
	b.spend(int64(xTerms) * int64(yTerms) * (words(xBits)*words(yBits) + termWork))
	return b.checked(product(x, y))
}

func (b *budget) div(x, y Number) Number {
	if y.field.IsNested() {
		return b.inTower(x, y, (*tower).over)
	}
	return b.mul(x, b.inverse(y))
}
