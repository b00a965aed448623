// Package quantity reads numbers, times and sizes as people type them, and writes them in one form.
// Its errors complete a sentence that begins with the text, as in `"x" is not a number`.
package quantity

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

var (
	errNotNumber = errors.New("is not a number")
	errTooLarge  = errors.New("is too large")

	leadingNumber = regexp.MustCompile(`^([-+]?[0-9.][0-9.,_' ]*)(?:[eE]([-+]?[0-9]+)|\^([-+]?[0-9]+))?`)
	groupedDigits = regexp.MustCompile(`^[-+]?[1-9][0-9]{0,2}([,_' ][0-9]{3})+(\.[0-9]*)?$`)
	eitherComma   = regexp.MustCompile(`^[-+]?[1-9][0-9]{0,2},[0-9]{3}$`)
	plainDecimal  = regexp.MustCompile(`^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)$`)
)

// cut reads the number that text starts with, exactly, and returns what follows it.
func cut(text string) (*big.Rat, string, error) {
	const longest, largestExponent = 100, 400
	if len(text) > longest {
		return nil, "", errNotNumber
	}
	text = plain(text)
	m := leadingNumber.FindStringSubmatch(text)
	if m == nil {
		return nil, "", errNotNumber
	}
	x, err := decimal(strings.TrimSpace(m[1]))
	if err != nil {
		return nil, "", err
	}
	rest := strings.TrimSpace(text[len(m[0]):])
	if m[2]+m[3] == "" {
		return x, rest, nil
	}
	exponent, err := strconv.Atoi(m[2] + m[3])
	if err != nil || exponent > largestExponent || exponent < -largestExponent {
		return nil, "", errors.New("has too large an exponent")
	}
	switch {
	case m[2] != "":
		return x.Mul(x, power(10, exponent)), rest, nil
	case m[1] == "2":
		return power(2, exponent), rest, nil
	case m[1] == "10":
		return power(10, exponent), rest, nil
	}
	return nil, "", errNotNumber
}

// plainRune undoes what word processors and keyboards do to spaces, signs and digits.
func plainRune(r rune) rune {
	switch {
	case unicode.IsSpace(r):
		return ' '
	case r == '−' || r == '–':
		return '-'
	case r >= '！' && r <= '～': // the full-width forms of East Asian keyboards
		return r - '！' + '!'
	}
	return r
}

// decimal reads digits with a decimal point or comma, or in groups of three.
func decimal(digits string) (*big.Rat, error) {
	switch {
	case eitherComma.MatchString(digits):
		return nil, fmt.Errorf("has a comma that could mean %s or %s",
			strings.ReplaceAll(digits, ",", ""), strings.ReplaceAll(digits, ",", "."))
	case groupedDigits.MatchString(digits):
		digits = strings.NewReplacer(",", "", "_", "", "'", "", " ", "").Replace(digits)
	default:
		digits = strings.Replace(digits, ",", ".", 1)
	}
	if !plainDecimal.MatchString(digits) {
		return nil, errNotNumber
	}
	x, ok := new(big.Rat).SetString(digits)
	if !ok {
		return nil, errNotNumber
	}
	return x, nil
}

func power(base int64, exponent int) *big.Rat {
	n := new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(max(exponent, -exponent))), nil)
	x := new(big.Rat).SetInt(n)
	if exponent < 0 {
		x.Inv(x)
	}
	return x
}

// inUnit reads a number that its unit may follow. The unit "%" divides by 100.
func inUnit(text, unit string) (*big.Rat, error) {
	x, rest, err := cut(text)
	switch {
	case err != nil || rest == "":
		return x, err
	case !strings.EqualFold(rest, unit):
		if unit == "" || unit == "%" {
			return nil, errors.New("is not a plain number")
		}
		return nil, errors.New("is not a number in " + unit)
	case unit == "%":
		x.Quo(x, big.NewRat(100, 1))
	}
	return x, nil
}

// Float reads a finite number, such as 0.01, 1e-2 or 2^-16, which the unit may follow.
// With the unit "%", 1% is 0.01, and so is 0.01.
func Float(text, unit string) (float64, error) {
	x, err := inUnit(text, unit)
	if err != nil {
		return 0, err
	}
	f, _ := x.Float64()
	switch {
	case math.IsInf(f, 0):
		return 0, errTooLarge
	case f == 0:
		return 0, nil // never -0
	}
	return f, nil
}

// Int reads a whole number, which the unit may follow.
func Int(text, unit string) (int64, error) {
	x, err := inUnit(text, unit)
	if err != nil {
		return 0, err
	}
	return whole(x, "is not a whole number")
}

func whole(x *big.Rat, otherwise string) (int64, error) {
	switch {
	case !x.IsInt():
		return 0, errors.New(otherwise)
	case !x.Num().IsInt64():
		return 0, errTooLarge
	}
	return x.Num().Int64(), nil
}

// FormatFloat writes the shortest text that reads back as f, also by YAML 1.1, which wants a
// point before an exponent.
func FormatFloat(f float64) string {
	if f == 0 {
		return "0"
	}
	if size := math.Abs(f); size >= 1e-6 && size < 1e15 {
		return strconv.FormatFloat(f, 'f', -1, 64)
	}
	text := strconv.FormatFloat(f, 'e', -1, 64)
	if !strings.Contains(text, ".") {
		text = strings.Replace(text, "e", ".0e", 1)
	}
	return text
}

// Bool reads true, yes, on or 1, and their opposites, in any letter case.
func Bool(text string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "on", "y", "1":
		return true, nil
	case "false", "no", "off", "n", "0":
		return false, nil
	}
	return false, errors.New("is not a truth value")
}
