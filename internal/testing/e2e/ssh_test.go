//go:build unix

package e2e

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

const sshdConfig = `HostKey "%[1]s/host_key"
AuthorizedKeysFile "%[1]s/user_key.pub"
AuthenticationMethods publickey
PermitRootLogin prohibit-password
StrictModes no
UsePAM no
PermitUserRC no
DisableForwarding yes
PrintMotd no
LoginGraceTime 0
SetEnv "HOME=%[1]s" LANG=C.UTF-8
`

// A server is an sshd with throwaway keys, which lets in the user who runs it.
type server struct {
	*home
	port int
}

// newServer listens on loopback itself and hands the connection to sshd, as
// inetd does. So no other process can take the port first, and no daemon is left.
func newServer(t *testing.T) server {
	t.Helper()
	sshd := "/usr/sbin/sshd" // not on an ordinary user's PATH
	if _, err := os.Stat(sshd); err != nil {
		sshd = testenv.Program(t, "sshd")
	}
	testenv.Program(t, "ssh")
	testenv.Program(t, "ssh-keygen")
	h := newHome(t)
	h.output("ssh-keygen -q -t ed25519 -N '' -f host_key && ssh-keygen -q -t ed25519 -N '' -f user_key")
	h.write("sshd_config", fmt.Sprintf(sshdConfig, h.dir))
	h.write("known_hosts", "throwaway "+h.read("host_key.pub"))
	prepareSSHD(t, sshd, h.path("sshd_config"))

	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	daemon := exec.CommandContext(t.Context(), sshd, "-i", "-f", h.path("sshd_config"), "-E", h.path("sshd.log"))
	served := make(chan error, 1)
	go func() { served <- serveOnce(listener, daemon) }()
	t.Cleanup(func() {
		listener.Close()
		if err := <-served; t.Failed() {
			log, _ := os.ReadFile(h.path("sshd.log"))
			t.Logf("sshd ended with %v:\n%s", err, log)
		}
	})
	return server{h, listener.Addr().(*net.TCPAddr).Port}
}

// prepareSSHD checks the configuration. For root, sshd needs an empty directory
// that is otherwise made when the system's own service starts.
func prepareSSHD(t *testing.T, sshd, config string) {
	t.Helper()
	output, err := exec.Command(sshd, "-t", "-f", config).CombinedOutput()
	missing := regexp.MustCompile(`privilege separation directory: (/\S+)`).FindSubmatch(output)
	if missing != nil && os.Geteuid() == 0 {
		err = os.MkdirAll(string(missing[1]), 0o755)
	}
	if err != nil {
		t.Fatalf("sshd cannot run: %v\n%s", err, output)
	}
}

// needRemoteTerminals does what sshd does to a new terminal, and gives up if it
// cannot. An ordinary user cannot where /dev/pts is mounted without gid=tty.
func needRemoteTerminals(t *testing.T) {
	t.Helper()
	master, slave := openTerminal(t)
	defer master.Close()
	defer slave.Close()
	group, err := user.LookupGroup("tty")
	if err != nil {
		return // sshd then uses the user's own
	}
	gid, _ := strconv.Atoi(group.Gid)
	if err := slave.Chown(-1, gid); err != nil {
		giveUp := t.Skipf
		if os.Getenv("CI") != "" {
			giveUp = t.Fatalf
		}
		giveUp("sshd cannot hand out terminals here; run as root or in the group tty: %v", err)
	}
}

func serveOnce(listener *net.TCPListener, daemon *exec.Cmd) error {
	conn, err := listener.AcceptTCP()
	if err != nil {
		return err
	}
	socket, err := conn.File()
	conn.Close()
	if err != nil {
		return err
	}
	daemon.Stdin, daemon.Stdout = socket, socket
	err = daemon.Start()
	socket.Close()
	if err != nil {
		return err
	}
	return daemon.Wait()
}

// ssh returns the client's command line, which runs vbrtui in the server's home.
func (s server) ssh(flag, arguments string) string {
	me, err := user.Current()
	if err != nil {
		s.t.Fatal(err)
	}
	remote := fmt.Sprintf("cd %s && exec %s/vbrtui %s", notation.ShellWord(s.dir), notation.ShellWord(binDir), arguments)
	return fmt.Sprintf("exec ssh %s -F none -p %d -l %s -i user_key -o IdentitiesOnly=yes -o IdentityAgent=none -o BatchMode=yes"+
		" -o UserKnownHostsFile=known_hosts -o GlobalKnownHostsFile=/dev/null -o HostKeyAlias=throwaway -o LogLevel=ERROR 127.0.0.1 %s",
		flag, s.port, notation.ShellWord(me.Username), notation.ShellWord(remote))
}

func TestViewerOverSSH(t *testing.T) {
	needRemoteTerminals(t)
	host := newServer(t)
	s := host.start(host.ssh("-t", "film.txt"))
	s.seeViewer()
	s.wantTakenOver()
	s.followsResizes()
	s.press(ctrlZ) // there is no shell to go back to
	s.moveCursor(left)
	s.press("4")
	s.seeTab("4 Compare")
	s.see("normalized")
	s.press("q")
	s.wantExit(0)
}

func TestDroppedConnectionEndsTheProcess(t *testing.T) {
	needRemoteTerminals(t)
	host := newServer(t)
	ended := host.lifeline()
	s := host.start(host.ssh("-t", "film.txt 9>lifeline"))
	s.seeViewer()
	if err := s.cmd.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	s.awaitClosed("the remote process to end", ended)
}

func TestSSHWithNoTerminalPrintsTheReport(t *testing.T) {
	host := newServer(t)
	printed := host.output(host.ssh("", "film.txt") + " 2>notes")
	if analysis := host.output("vbrtui analyze film.txt"); !strings.HasPrefix(printed, analysis) || !strings.Contains(printed, "normalized") {
		t.Errorf("want analyze and compare, got:\n%s", printed)
	}
	if notes := host.read("notes"); !strings.Contains(notes, "ssh -t") || strings.Contains(printed+notes, "\x1b") {
		t.Errorf("want a mention of ssh -t and no escape sequence, got:\n%s", notes)
	}
}
