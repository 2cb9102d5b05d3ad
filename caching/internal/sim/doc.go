// Package sim holds what the simulators share: scenario files, an event queue
// and random streams.
package sim
