package terminal

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

var fatalSignals = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT}

// signals turns those that would kill the process into an orderly end.
type signals struct{ caught chan os.Signal }

func watchSignals(ctx context.Context, end func()) *signals {
	s := &signals{caught: make(chan os.Signal, 1)}
	s.start()
	go func() {
		select {
		case <-s.caught:
			end()
		case <-ctx.Done():
		}
	}()
	return s
}

func (s *signals) start() { signal.Notify(s.caught, fatalSignals...) }
func (s *signals) stop()  { signal.Stop(s.caught) }

// surrender lets the signals kill the process while it is suspended. An orderly
// end would touch the terminal, for which a background job is stopped again,
// and so "kill %1" would not work.
func (s *signals) surrender() { signal.Reset(fatalSignals...) }
