package text

import "bytes"

type verdict int

const (
	severalFields verdict = iota
	oneNumber
	undecided
)

// oneOrTwo decides whether rows such as "12,609" or "12 609" hold one number.
// They do if every row can be so read and some row cannot be read as two
// fields like the others: it has no separator or two, or a group such as 022.
func (s sample) oneOrTwo(separator byte) (v verdict, line int, example []byte) {
	var (
		fields               [][]byte
		rows, width, heading int
		irregular, zeroLed   bool
		grouped, counts      = true, true
		previous, unbroken   = int64(0), 0
	)
	for number, row := range s.rows() {
		row = Trim(row)
		fields = Dialect{Separator: separator}.Split(fields, row)
		if len(fields) == 0 || !isNumber(fields[0]) {
			if rows == 0 {
				heading = len(fields)
			}
			continue
		}
		if !isNumber(row) {
			return severalFields, 0, nil
		}
		if _, ok := (Dialect{}).Number(row); !ok {
			grouped = false
		}
		lead, _ := Digits(fields[0])
		counts = counts && (rows == 0 || lead == previous+1)
		irregular = irregular || rows > 0 && len(fields) != width
		if len(fields) > 1 {
			tail := fields[len(fields)-1]
			zeroLed = zeroLed || len(tail) > 1 && tail[0] == '0' && isDigit(tail[1])
			if example == nil {
				line, example = number, row
			}
		} else {
			unbroken++
		}
		rows, width, previous = rows+1, len(fields), lead
	}
	switch {
	case example == nil || counts && rows > 2 && !zeroLed:
		return severalFields, 0, nil
	case separator == ',' && heading > 1:
		return severalFields, 0, nil
	case zeroLed, irregular && (grouped || unbroken > 1 && heading == 1):
		return oneNumber, 0, nil
	case separator == ',' && heading == 1 && grouped:
		return oneNumber, 0, nil
	case grouped && heading < 2:
		return undecided, line, example
	}
	return severalFields, 0, nil
}

// decimalComma weighs the fields that can be read only one way, such as 0,04
// and 1,234.5. Failing those, a mark that may be either is decimal if it is a
// point, or if long numbers elsewhere go without separators.
func (s sample) decimalComma(separator byte) (comma, sure bool) {
	var fields [][]byte
	var points, commas, either, ungrouped int
	for _, row := range s.rows() {
		fields = Dialect{Separator: separator}.Split(fields, row)
		for _, field := range fields {
			if n, plain := Digits(field); plain {
				if n > 9999 {
					ungrouped++
				}
				continue
			}
			byPoint, pointOK := Dialect{}.Number(field)
			byComma, commaOK := Dialect{DecimalComma: true}.Number(field)
			switch {
			case pointOK && !commaOK:
				points++
			case commaOK && !pointOK:
				commas++
			case byPoint != byComma && pointOK && bytes.IndexByte(field, ',') >= 0:
				either++
			}
		}
	}
	if points+commas > 0 || either == 0 {
		return commas > points, true
	}
	return ungrouped > 0, false
}
