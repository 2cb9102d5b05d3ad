package workload

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/vbrtui/vbrtui/internal/testing/testenv"
)

const nginxSettings = `daemon off; master_process off; pid DIR/pid; error_log DIR/errors; events {}
http {
	client_body_temp_path DIR; proxy_temp_path DIR; fastcgi_temp_path DIR; uwsgi_temp_path DIR; scgi_temp_path DIR;
	log_format common '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent';
	log_format json escape=json '{"time_iso8601":"$time_iso8601","id":"$request_id","request":"$request","status":"$status",'
		'"body_bytes_sent":$body_bytes_sent,"duration":$request_time,"agent":"$http_user_agent"}';
	server {
		listen ADDRESS; root DIR;
		access_log DIR/combined.log; access_log DIR/common.log common; access_log DIR/json.log json;
		location /moved { return 302 /a.ts; }
	}
}`

const apacheSettings = `ServerName localhost
Listen ADDRESS
PidFile DIR/pid
ErrorLog DIR/errors
DocumentRoot DIR
LoadModule mpm_prefork_module /usr/lib/apache2/modules/mod_mpm_prefork.so
LoadModule authz_core_module /usr/lib/apache2/modules/mod_authz_core.so
LoadModule alias_module /usr/lib/apache2/modules/mod_alias.so
Redirect /moved /a.ts
CustomLog DIR/common.log "%h %l %u %t \"%r\" %>s %b"
CustomLog DIR/combined.log "%h %l %u %t \"%r\" %>s %b \"%{Referer}i\" \"%{User-Agent}i\""
CustomLog DIR/vhost.log "%v:%p %h %l %u %t \"%r\" %>s %b \"%{Referer}i\" \"%{User-Agent}i\" %D"
`

// serve runs a server on loopback for two files, and returns its folder and address.
func serve(t *testing.T, settings, program string, args ...string) (dir, address string) {
	path := testenv.Program(t, program)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	dir, address = t.TempDir(), listener.Addr().String()
	listener.Close()
	settings = strings.NewReplacer("DIR", dir, "ADDRESS", address).Replace(settings)
	for name, content := range map[string]string{"settings": settings, "a.ts": strings.Repeat("a", 1500), "b.ts": strings.Repeat("b", 20)} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	var output strings.Builder
	server := exec.Command(path, append(args, filepath.Join(dir, "settings"))...)
	server.Env, server.Stderr = append(os.Environ(), "TZ=IST-5:30"), &output
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = server.Process.Kill()
		if _ = server.Wait(); t.Failed() {
			t.Log(output.String())
		}
	})
	return dir, address
}

// eventually waits for a server, which starts, and logs a reply, in its own time.
func eventually(t *testing.T, try func() error) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(10 * time.Millisecond) {
		if err := try(); err == nil {
			return
		} else if time.Now().After(deadline) {
			t.Fatal(err)
		}
	}
}

func ask(address, method, path string) error {
	request, err := http.NewRequest(method, "http://"+address+path, nil)
	if err != nil {
		return err
	}
	request.Close = true
	request.Header.Set("User-Agent", `player/1.0 ("X11"; Linux) [x] "y" 200 5`)
	reply, err := new(http.Transport).RoundTrip(request)
	if err != nil {
		return err
	}
	defer reply.Body.Close()
	_, err = io.Copy(io.Discard, reply.Body)
	return err
}

func TestLogsThatServersWrite(t *testing.T) {
	requests := []string{"GET /a.ts", "GET /none.ts", "GET /b.ts?v=2", "HEAD /a.ts", "GET /moved", "GET /a.ts"}
	for _, c := range []struct {
		settings string
		command  []string
		logs     []string
	}{
		{nginxSettings, []string{"nginx", "-e", "stderr", "-c"}, []string{"combined.log", "common.log", "json.log"}},
		{apacheSettings, []string{"apache2", "-X", "-f"}, []string{"combined.log", "common.log", "vhost.log"}},
	} {
		t.Run(c.command[0], func(t *testing.T) {
			dir, address := serve(t, c.settings, c.command[0], c.command[1:]...)
			for _, request := range requests {
				method, path, _ := strings.Cut(request, " ")
				eventually(t, func() error { return ask(address, method, path) })
			}
			for _, name := range c.logs {
				var log []byte
				eventually(t, func() (err error) {
					if log, err = os.ReadFile(filepath.Join(dir, name)); err == nil && strings.Count(string(log), "\n") < len(requests) {
						err = fmt.Errorf("%s has only %q", name, log)
					}
					return err
				})
				w, err := readLog(t, string(log), LogOptions{})
				if err != nil {
					t.Fatal(err)
				}
				var got []string
				for _, r := range w.Requests {
					got = append(got, fmt.Sprint(w.Names[r.Video], " ", r.Size.Bytes()))
				}
				const leftOut = "left out 1 error (status 400 and up), 1 redirect (300 to 399), 1 request other than GET"
				if strings.Join(got, ", ") != "/a.ts 1500, /b.ts?v=2 20, /a.ts 1500" || !w.Clocked || w.Segment != 0 || !strings.Contains(fmt.Sprint(w.Notes), leftOut) {
					t.Errorf("%s: got %q with %q from\n%s", name, got, w.Notes, log)
				}
			}
		})
	}
}
