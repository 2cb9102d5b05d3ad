package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/vbrtui/vbrtui/caching/proxy"
	"github.com/vbrtui/vbrtui/internal/analysis/trials"
	"github.com/vbrtui/vbrtui/internal/notation"
	"github.com/vbrtui/vbrtui/internal/view/sweeps"
)

func init() {
	register(command{
		name:     "proxy",
		rank:     110,
		operands: "[SCENARIO]",
		summary:  "compare cache policies over many viewers and videos",
		about: `Replays the same requests through a proxy under each policy, at each capacity,
and says which wins. SCENARIO is a TOML file, or the name of a built-in one:

  transcoding  viewers want four versions, which the proxy can make (default)
  streaming    viewers are all alike, and the origin is slow to start
  layered      viewers' links differ, and the origin link is limited
  cacheprofit  Hsu and Li's experiment, judged on exact hits as they do
  mpr          Chen's whole documents, judged on the mean delay

Videos and viewers are synthetic, unless you give a --catalogue or a --log. A
log is a table with an id and a size in bytes for each request, and perhaps a
time, a version, and an offset and a duration in seconds. See docs/proxy.md.`,
		examples: []string{
			"vbrtui proxy cacheprofit --runs 10 -o figure.svg",
			"vbrtui proxy --policy ae,lru,lfu --metric mean_delay_s --plot",
			"vbrtui proxy streaming --capacity 5%,20% --set viewers.span=24h",
			"vbrtui proxy layered --policy hybrid,tvo --overhead 0%,25%,50%",
			"vbrtui proxy --log access.csv --id-column url --capacity 64MiB,1GiB",
			"vbrtui proxy streaming --print-scenario -o mine.toml",
		},
		operandChoices: proxy.BuiltIn(),
		setup:          setupProxy,
	})
}

// proxyShortcuts are the flags that stand for a key of the scenario.
var proxyShortcuts = []struct{ flag, placeholder, key, usage string }{
	{"policy", "A,B", "policies", "the policies to compare, or all for the usual ones that apply"},
	{"capacity", "X,Y", "capacities", "cache sizes to sweep: 500MB, or 5% of all the videos"},
	{"overhead", "X,Y", "versions.overheads", "layering overheads to sweep, such as 0%,25%"},
	{"catalogue", "FILES", "catalogue.files", "your own traces or videos: files, folders or quoted patterns, parted by commas"},
}

// A proxyJob is the command's flags, and then its scenario.
type proxyJob struct {
	sweepFlags
	requests  requestFlags
	writeLog  *destination
	overrides []proxy.Override
	scenario  *proxy.Scenario
}

func setupProxy(fs *pflag.FlagSet) action {
	job := &proxyJob{writeLog: &destination{}}
	list := fs.Bool("list", false, "describe each policy in a line")
	for _, s := range proxyShortcuts {
		flag := option(fs, s.flag, s.placeholder, "", s.usage, func(text string) (string, error) {
			job.overrides = append(job.overrides, proxy.Override{Flag: "--" + s.flag, Key: s.key, Value: text})
			return text, nil
		}).repeatable()
		switch s.flag {
		case "policy":
			for _, p := range proxy.Policies() {
				flag.choices = append(flag.choices, p.Name)
			}
		case "catalogue":
			flag.naming(filePath)
		}
	}
	sets := setOption(fs)
	job.sweepFlags = sweepOptions(fs, sweeps.ProxyMetrics())
	job.writeLog.path = option(fs, "write-log", "FILE", "", "write the first run's requests as a log, and simulate nothing", verbatim).naming(filePath)
	job.requests = requestOptions(fs)
	return func(ctx context.Context, con *console, operands []string) error {
		if *list {
			return job.print(ctx, con, sweeps.Policies())
		}
		for _, o := range *sets {
			job.overrides = append(job.overrides, proxy.Override(o))
		}
		if job.metrics.given {
			job.overrides = append(job.overrides, proxy.Override{Flag: "--metric", Key: "metrics", Value: strings.Join(job.metrics.value, ",")})
		}
		inputs, err := job.readScenario(ctx, con, operands)
		if err != nil {
			return err
		}
		if metrics := job.scenario.Metrics(); len(metrics) > 0 && !job.metrics.given {
			if err := job.metrics.Set(strings.Join(metrics, ",")); err != nil {
				return fmt.Errorf("the scenario's metrics: %w", err)
			}
		}
		return job.start(ctx, con, inputs)
	}
}

// readScenario returns the path of the file that it read, if any.
func (job *proxyJob) readScenario(ctx context.Context, con *console, operands []string) (inputs []string, err error) {
	name := append(operands, proxy.Families()[0])[0]
	if slices.Contains(proxy.BuiltIn(), name) {
		job.scenario, err = proxy.ReadBuiltIn(name, job.overrides...)
		return nil, err
	}
	file, err := openScenario(ctx, con, name, proxy.BuiltIn()...)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	job.scenario, err = proxy.Read(notation.InputName(name), file, job.overrides...)
	if err != nil && strings.Contains(strings.ToLower(name), ".csv") {
		err = fmt.Errorf("%s is not a scenario: a request log goes after --log", name)
	}
	return operands, err
}

func (job *proxyJob) start(ctx context.Context, con *console, inputs []string) error {
	if *job.printScenario {
		if err := job.protect(inputs...); err != nil {
			return err
		}
		return job.printText(ctx, con, job.scenario.String())
	}
	files, err := expandCatalogue(job.scenario.Files())
	if err != nil {
		return err
	}
	inputs = slices.Concat(inputs, files, job.requests.logPaths())
	if err := job.checkFlags(inputs); err != nil {
		return err
	}
	source, err := job.requests.read(ctx, con, job.scenario, files)
	if err != nil {
		return err
	}
	first, err := source.workload(ctx, uint64(job.seed.value))
	if err != nil {
		return err
	}
	if job.writeLog.path.given {
		return job.writeLog.write(ctx, con, first.WriteLog)
	}
	points, notes, err := job.scenario.Points(first)
	if err != nil {
		return err
	}
	for _, note := range notes {
		con.note("%s", note)
	}
	return job.run(ctx, con, inputs, func(plan trials.Plan) (*sweeps.Outcome, error) {
		results, err := trials.Proxy(ctx, plan, job.scenario, points, first, source.workload)
		if err != nil {
			return nil, err
		}
		return sweeps.Proxy(sweeps.ProxyRun{
			Scenario: job.scenario, Workload: first, Log: source.logName, OwnVideos: len(files) > 0, Points: points,
		}, results), nil
	})
}

// checkFlags refuses, before any long work, what could not end well.
func (job *proxyJob) checkFlags(inputs []string) error {
	if err := stdinOnce(inputs); err != nil {
		return err
	}
	switch {
	case job.requests.log.given && job.runs.value > 1:
		return errors.New("--runs: a log gives the same result in every run")
	case job.writeLog.path.given && job.isFile():
		return errors.New("--write-log simulates nothing, so there is no table for -o: run the two apart")
	case slices.ContainsFunc(job.overrides, func(o proxy.Override) bool { return o.Key == "versions.overheads" }) && job.scenario.Family() != "layered":
		return errors.New("--overhead applies only to layered video: try vbrtui proxy layered")
	}
	if err := job.writeLog.protect(inputs...); err != nil {
		return err
	}
	return job.protect(inputs...)
}
