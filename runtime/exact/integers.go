package exact

import (
	"math/big"
	"math/bits"
	"slices"
)

// trialLimit is how far a radicand is searched for factors by division.
const trialLimit = 1 << 12

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

func mulMod(a, b, modulus int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return int64(bits.Rem64(high, low, uint64(modulus)))
}

func powMod(base, exponent, modulus int64) int64 {
	result := int64(1)
	for base = residue(base, modulus); exponent > 0; exponent /= 2 {
		if exponent%2 == 1 {
			result = mulMod(result, base, modulus)
		}
		base = mulMod(base, base, modulus)
	}
	return result
}

func residue(a, modulus int64) int64 {
	if a %= modulus; a < 0 {
		a += modulus
	}
	return a
}

// legendre returns 1 if a is a square modulo the odd prime, which does not divide it, and else -1.
func legendre(a, prime int64) int64 {
	if powMod(a, prime/2, prime) == 1 {
		return 1
	}
	return -1
}

// isPrime is exact: the Baillie-PSW test has no exception below 2^64.
func isPrime(n int64) bool { return big.NewInt(n).ProbablyPrime(0) }

// primeFactors returns the factors of n > 0 in increasing order, with repeats.
func primeFactors(n int64) []int64 {
	var primes []int64
	for p := int64(2); p <= trialLimit && p*p <= n; p++ {
		for ; n%p == 0; n /= p {
			primes = append(primes, p)
		}
	}
	if n == 1 {
		return primes
	}
	if n < trialLimit*trialLimit || isPrime(n) {
		return append(primes, n)
	}
	divisor := properDivisor(n)
	primes = slices.Concat(primes, primeFactors(divisor), primeFactors(n/divisor))
	slices.Sort(primes)
	return primes
}

// properDivisor splits a composite number by Pollard's rho method.
func properDivisor(n int64) int64 {
	for shift := int64(1); ; shift++ {
		step := func(x int64) int64 { return residue(mulMod(x, x, n)-shift, n) }
		slow, fast, divisor := int64(3), int64(3), int64(1)
		for divisor == 1 {
			slow, fast = step(slow), step(step(fast))
			divisor = gcd(slow-fast, n)
		}
		if divisor != n {
			return divisor
		}
	}
}

// divideOut removes every factor p from n, and returns how many there were.
func divideOut(n *big.Int, p int64) (count int) {
	divisor := big.NewInt(p)
	var quotient, remainder big.Int
	for {
		if quotient.QuoRem(n, divisor, &remainder); remainder.Sign() != 0 {
			return count
		}
		n.Set(&quotient)
		count++
	}
}

func perfectSquareRoot(n *big.Int) (*big.Int, bool) {
	root := new(big.Int).Sqrt(n)
	return root, new(big.Int).Mul(root, root).Cmp(n) == 0
}
