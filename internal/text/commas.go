package text

import "bytes"

type verdict int

const (
	severalFields verdict = iota
	oneNumber
	undecided
)

// evidence is what rows such as "12,609" or "12 609" show of whether they hold
// one number or two.
type evidence struct {
	heading  int // fields in the last line above the numbers
	rows     int
	unbroken int // rows without the separator
	width    int // fields in the last row
	lead     int64

	irregular bool // the rows differ in how many separators they have
	zeroLed   bool // a last field is like 022
	ungrouped bool // some row is not in groups of three
	uncounted bool // the first fields do not number the rows

	line    int
	example []byte // the first row with the separator
}

func (e *evidence) add(line int, row []byte, fields [][]byte) {
	_, grouped := Dialect{}.Number(row)
	lead, _ := Digits(fields[0])
	if e.rows > 0 {
		e.uncounted = e.uncounted || lead != e.lead+1
		e.irregular = e.irregular || len(fields) != e.width
	}
	e.rows, e.width, e.lead = e.rows+1, len(fields), lead
	e.ungrouped = e.ungrouped || !grouped
	if len(fields) == 1 {
		e.unbroken++
		return
	}
	tail := fields[len(fields)-1]
	e.zeroLed = e.zeroLed || len(tail) > 1 && tail[0] == '0' && isDigit(tail[1])
	if e.example == nil {
		e.line, e.example = line, row
	}
}

func (e *evidence) verdict(separator byte) verdict {
	named := separator == ',' && e.heading == 1
	switch {
	case e.example == nil, !e.uncounted && e.rows > 2 && !e.zeroLed, separator == ',' && e.heading > 1:
		return severalFields
	case separator == Blanks && !e.zeroLed && e.rows > 1 && e.rows-e.unbroken == 1:
		return severalFields // a slip, to be reported at its line
	case e.zeroLed, named && !e.ungrouped, e.irregular && (named || !e.ungrouped || e.unbroken > max(1, e.rows/20)):
		return oneNumber
	case !e.ungrouped && e.heading < 2:
		return undecided
	}
	return severalFields
}

// oneOrTwo weighs the rows, provided that every one can be read as one number.
func (s sample) oneOrTwo(separator byte) (verdict, evidence) {
	var e evidence
	var fields [][]byte
	for number, row := range s.rows() {
		row = Trim(row)
		fields = Dialect{Separator: separator}.Split(fields, row)
		n, _ := Digits(row)
		switch {
		case len(fields) == 0 || !isNumber(fields[0]):
			if e.rows == 0 {
				e.heading = len(fields)
			}
		case !isNumber(row), separator == Blanks && n > 9999:
			return severalFields, e
		default:
			e.add(number, row, fields)
		}
	}
	return e.verdict(separator), e
}

// marks finds which of point and comma is decimal, by the fields that can be
// read only one way, such as 0,04 and 1,234.5. Failing those it is the point,
// unless commas appear while long numbers go without separators.
func (s sample) marks(separator byte) (d Dialect, sure bool) {
	d.Separator = separator
	if !bytes.ContainsAny(s.text, ".,") {
		return d, true
	}
	const enough = 200
	var fields [][]byte
	var points, commas, eitherPoint, eitherComma, ungrouped int
	for _, row := range s.rows() {
		if points+commas > enough {
			break
		}
		fields = d.Split(fields, row)
		for _, field := range fields {
			field = withoutUnit(field)
			byPoint, pointOK := Dialect{}.Number(field)
			byComma, commaOK := Dialect{DecimalComma: true}.Number(field)
			switch {
			case pointOK && !commaOK:
				points++
			case commaOK && !pointOK:
				commas++
			case !pointOK:
			case byPoint != byComma && bytes.IndexByte(field, ',') >= 0:
				eitherComma++
			case byPoint != byComma:
				eitherPoint++
			case byPoint.Digits > 9999: // with no separator, or with spaces
				ungrouped++
			}
		}
	}
	if points+commas > 0 || eitherPoint+eitherComma == 0 {
		d.DecimalComma = commas > points
		return d, true
	}
	d.DecimalComma, d.MarksGuessed = eitherComma > 0 && ungrouped > 0, true
	return d, ungrouped > 0
}
