// Package e2e tests the real binary, built with CGO off and run outside the
// checkout: in a pseudo-terminal that never answers a query, and through a real
// sshd on loopback.
//
// No test depends on how fast the machine is. Each waits for a condition, and
// fails only after a limit that is far longer than it should ever take.
package e2e
