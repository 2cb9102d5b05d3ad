package workload

import (
	"bytes"
	"errors"
	"fmt"
	"time"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/text"
)

// A clock remembers how a log writes its times.
type clock struct {
	started, dated bool // dated: they are not numbers
	moments        spelling
	dates          spelling
	timesOfDay     spelling
	slashes        string        // the layout of dates like 3/4/2024, if the log shows it
	midnights      time.Duration // that have passed, in a log without dates
	latest         time.Duration
}

// A spelling reads dates or times in whichever of some layouts fits.
type spelling struct {
	layout string // the one that fitted last
	text   []byte // most rows repeat the one before
	value  time.Time
}

var (
	dateLayouts = []string{time.DateOnly, "2006/1/2", "20060102", "2.1.2006", "2/Jan/2006", "2-Jan-2006", "2 Jan 2006", "Jan 2, 2006", monthFirst, dayFirst}
	timeLayouts = []string{time.TimeOnly, "15:04", "15:04:05Z07:00", "15:04:05-0700", "15:04:05 -0700", "3:04:05 PM", "3:04 PM"}

	momentLayouts = []string{
		time.RFC3339, "2006-01-02T15:04:05", "2006-01-02 15:04:05Z07:00", time.DateTime, "2006-01-02 15:04:05 -0700",
		"2006-01-02 15:04:05 MST", "2006-01-02T15:04:05-0700", "2006-01-02 15:04", "2006/01/02 15:04:05", time.DateOnly,
		"02/Jan/2006:15:04:05 -0700", "02/Jan/2006:15:04:05", time.RFC1123, "2 Jan 2006 15:04:05", "2.1.2006 15:04:05",
	}
)

const (
	monthFirst, dayFirst = "1/2/2006", "2/1/2006"
	day                  = 24 * time.Hour
	latestTime           = 250 * 365 * day // leaves room to add a video's length to any time
)

func (s *spelling) read(field []byte, layouts []string) (time.Time, bool) {
	if s.layout != "" && bytes.Equal(field, s.text) {
		return s.value, true
	}
	t, err := time.Parse(s.layout, string(field))
	settled := s.layout == monthFirst || s.layout == dayFirst
	for i := 0; (err != nil || s.layout == "") && !settled && i < len(layouts); i++ {
		if t, err = time.Parse(layouts[i], string(field)); err == nil {
			s.layout = layouts[i]
		}
	}
	if err == nil {
		s.text, s.value = append(s.text[:0], field...), t
	}
	return t, err == nil
}

func (lr *logReader) time(fields [][]byte) (time.Duration, error) {
	c, column := &lr.clock, &lr.layout[timeRole]
	field := column.of(fields)
	if !c.started {
		lr.startClock(field)
	}
	if !c.dated {
		if n, ok := lr.scaled(field, column.factor, int64(latestTime)); ok {
			return time.Duration(n), nil
		}
	} else if t, err := c.moment(bytes.Trim(field, "[]"), &lr.layout[dateRole], fields); !errors.Is(err, errNoTime) {
		return t, err
	}
	return 0, misread(timeRole, field, "seconds or a date like 2024-05-31T18:30:00; to ignore it, set --time-column none")
}

func (lr *logReader) startClock(field []byte) {
	_, isNumber := lr.dialect.Number(field)
	_, isTimeOfDay := lr.clock.timesOfDay.read(field, timeLayouts)
	if lr.clock.started, lr.clock.dated = true, !isNumber; !isTimeOfDay {
		lr.clock.timesOfDay = spelling{}
	}
	if date := &lr.layout[dateRole]; date.at == lr.layout[timeRole].at {
		*date = column{}
	} else if date.at > 0 && !isTimeOfDay {
		lr.note("the %s column is unused, as the times are not times of day like 18:30:00", notation.Printable(date.heading))
		*date = column{}
	}
	lr.guessTimeUnit(field)
}

var slashedDate = text.Pattern(`\b(\d\d?)/(\d\d?)/\d{4}\b`)

// slashOrder returns the layout of dates like 3/4/2024 that the start of a log
// proves, or "". In a whole log of one date, either gives the same times.
func slashOrder(head []byte, whole bool) (layout string) {
	dates := slashedDate().FindAllSubmatch(head, -1)
	for _, d := range dates {
		first, _ := text.Digits(d[1])
		second, _ := text.Digits(d[2])
		switch whole = whole && bytes.Equal(d[0], dates[0][0]); {
		case first > 12 && second <= 12:
			return dayFirst
		case second > 12 && first <= 12:
			return monthFirst
		}
	}
	if whole && dates != nil {
		return monthFirst
	}
	return ""
}

var errNoTime = errors.New("not a time")

// moment reads a date with its time, or a time of day with the date in its own column.
func (c *clock) moment(field []byte, dates *column, fields [][]byte) (time.Duration, error) {
	from, layouts, epoch := &c.moments, momentLayouts, time.Unix(0, 0)
	if c.timesOfDay.layout != "" {
		from, layouts, epoch = &c.timesOfDay, timeLayouts, time.Date(0, 1, 0, 0, 0, 0, 0, time.UTC) // a day early, for the zone
	}
	t, ok := from.read(field, layouts)
	since := t.Sub(epoch)
	switch {
	case !ok || since < 0 || since > latestTime:
		return 0, errNoTime
	case from == &c.moments:
		return since, nil
	case dates.at > 0:
		date, err := c.date(dates.of(fields))
		return date + since, err
	case since+c.midnights < c.latest-day/2 && c.midnights < latestTime:
		c.midnights += day
	case since+c.midnights > c.latest+day/2 && c.midnights > 0:
		return since + c.midnights - day, nil // logged late
	}
	c.latest = since + c.midnights
	return c.latest, nil
}

func (c *clock) date(field []byte) (time.Duration, error) {
	first := c.dates.layout == ""
	t, ok := c.dates.read(field, dateLayouts)
	if first && c.dates.layout == monthFirst && t.Day() <= 12 {
		if c.slashes == "" {
			return 0, fmt.Errorf("the date %s may have the day or the month first: write it as 2024-05-31, or keep the rows' order with --time-column none", text.Quote(field))
		}
		c.dates = spelling{layout: c.slashes}
		t, ok = c.dates.read(field, nil)
	}
	if since := t.Sub(time.Unix(0, 0)); ok && since >= 0 && since <= latestTime {
		return since, nil
	}
	return 0, misread(dateRole, field, "like 2024-05-31, or like the first; to ignore it, set --time-column none")
}

// guessTimeUnit recognises a time since 1970 that is too large to be seconds.
func (lr *logReader) guessTimeUnit(field []byte) {
	c := &lr.layout[timeRole]
	d, ok := lr.dialect.Number(field)
	if !ok || c.hasUnit {
		return
	}
	if days := d.Float(); d.Exp <= -4 && days > 30_000 && days < 60_000 {
		lr.note("took times for seconds; if they are a spreadsheet's dates, head the column time_days")
	}
	guess := ""
	for _, name := range []string{"milliseconds", "microseconds", "nanoseconds"} {
		if d.Float()*float64(c.factor) > float64(latestTime) {
			c.factor, guess = c.factor/1000, name
		}
	}
	if guess != "" {
		lr.note("guessed from their size that times are in %s; a heading such as time_ms says so", guess)
	}
}
