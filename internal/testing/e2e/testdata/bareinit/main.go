// Command bareinit does what a container's init does: it runs its arguments as
// the terminal's foreground job, waits, and never resumes a job that stops.
package main

import (
	"log"
	"os"
	"os/exec"
	"syscall"
)

func main() {
	cmd := exec.Command(os.Args[1], os.Args[2:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	cmd.SysProcAttr = &syscall.SysProcAttr{Foreground: true}
	if err := cmd.Run(); err != nil {
		log.Fatal(err)
	}
}
