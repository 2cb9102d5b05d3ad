// Package sim holds what the simulators share: scenario files, an event queue,
// random streams, and sweeps with their statistics.
//
// A simulator is a function of a scenario and a seed. A sweep calls it for
// each point (a policy at a capacity, say) in each run. All points of a run
// get one seed, so that they are compared on the same requests, and results
// are filed by point and run, so that they do not depend on the number of
// cores.
package sim
