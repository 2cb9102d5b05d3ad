version: "2"
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    # Each layer may import only what stands below it in docs/development.md.
    depguard:
      rules:
        ground:
          list-mode: lax
          files: ["${config-path}/internal/**", "${config-path}/trace/unit/*", "!${config-path}/internal/media/**", "!${config-path}/internal/cbr/**", "!${config-path}/internal/analysis/**", "!${config-path}/internal/view/**", "!${config-path}/internal/testing/**", "!$test"]
          allow:
            - github.com/vbrtui/vbrtui/trace/unit
          deny:
            - {pkg: github.com/vbrtui/vbrtui/trace, desc: it stands above this layer}
            - {pkg: github.com/vbrtui/vbrtui/smoothing, desc: it stands above this layer}
            - {pkg: github.com/vbrtui/vbrtui/caching, desc: it stands above this layer}
            - {pkg: github.com/vbrtui/vbrtui/internal/media, desc: it stands above this layer}
            - {pkg: github.com/vbrtui/vbrtui/internal/cbr, desc: it stands above this layer}
        media:
          list-mode: lax
          files: ["${config-path}/internal/media/**", "!$test"]
          allow:
            - github.com/vbrtui/vbrtui/trace/unit
          deny:
            - {pkg: github.com/vbrtui/vbrtui/trace, desc: it stands above this layer}
            - {pkg: github.com/vbrtui/vbrtui/smoothing, desc: it stands above this layer}
            - {pkg: github.com/vbrtui/vbrtui/caching, desc: it stands above this layer}
            - {pkg: github.com/vbrtui/vbrtui/internal/cbr, desc: it stands above this layer}
        trace:
          list-mode: lax
          files: ["${config-path}/trace/**", "!$test"]
          deny:
            - {pkg: github.com/vbrtui/vbrtui/smoothing, desc: it stands above this layer}
            - {pkg: github.com/vbrtui/vbrtui/caching, desc: it stands above this layer}
            - {pkg: github.com/vbrtui/vbrtui/internal/cbr, desc: it stands above this layer}
        cbr:
          list-mode: lax
          files: ["${config-path}/internal/cbr/**", "!$test"]
          deny:
            - {pkg: github.com/vbrtui/vbrtui/smoothing, desc: it stands above this layer}
            - {pkg: github.com/vbrtui/vbrtui/caching, desc: it stands above this layer}
        smoothing:
          list-mode: lax
          files: ["${config-path}/smoothing/**", "!$test"]
          deny:
            - {pkg: github.com/vbrtui/vbrtui/caching, desc: it stands above this layer}
        below-analysis:
          list-mode: lax
          files: ["$all", "!${config-path}/internal/analysis/**", "!${config-path}/internal/view/**", "!${config-path}/tui/**", "!${config-path}/cmd/**", "!${config-path}/internal/testing/**", "!$test"]
          deny:
            - {pkg: github.com/vbrtui/vbrtui/internal/analysis, desc: it stands above this layer}
        below-view:
          list-mode: lax
          files: ["$all", "!${config-path}/internal/view/**", "!${config-path}/tui/**", "!${config-path}/cmd/**", "!${config-path}/internal/testing/**", "!$test"]
          deny:
            - {pkg: github.com/vbrtui/vbrtui/internal/view, desc: only the view and the layers above it present anything}
            - {pkg: github.com/charmbracelet, desc: only the view and the layers above it present anything}
            - {pkg: github.com/guptarohit/asciigraph, desc: only the view and the layers above it present anything}
        figure:
          list-mode: lax
          files: ["${config-path}/internal/view/figure/**", "!$test"]
          allow:
            - github.com/vbrtui/vbrtui/trace/unit
          deny:
            - {pkg: github.com/vbrtui/vbrtui/internal/view, desc: a figure knows nothing of video}
            - {pkg: github.com/vbrtui/vbrtui/internal/analysis, desc: a figure knows nothing of video}
            - {pkg: github.com/vbrtui/vbrtui/caching, desc: a figure knows nothing of video}
            - {pkg: github.com/vbrtui/vbrtui/smoothing, desc: a figure knows nothing of video}
            - {pkg: github.com/vbrtui/vbrtui/trace, desc: a figure knows nothing of video}
        below-report:
          list-mode: lax
          files: ["${config-path}/internal/view/**", "!${config-path}/internal/view/report/**", "!$test"]
          deny:
            - {pkg: github.com/vbrtui/vbrtui/internal/view/report, desc: it stands above this layer}
        below-tui:
          list-mode: lax
          files: ["$all", "!${config-path}/tui/**", "!${config-path}/cmd/**", "!$test"]
          deny:
            - {pkg: github.com/vbrtui/vbrtui/tui, desc: only the TUI drives a terminal}
            - {pkg: github.com/charmbracelet/bubble, desc: only the TUI drives a terminal}
        below-screen:
          list-mode: lax
          files: ["${config-path}/tui/internal/**", "!${config-path}/tui/internal/screen/**", "!${config-path}/tui/internal/app/**", "!$test"]
          deny:
            - {pkg: github.com/vbrtui/vbrtui/tui/internal/screen, desc: it stands above this layer}
        below-state:
          list-mode: lax
          files: ["${config-path}/tui/internal/**", "!${config-path}/tui/internal/state/**", "!${config-path}/tui/internal/screen/**", "!${config-path}/tui/internal/app/**", "!$test"]
          deny:
            - {pkg: github.com/vbrtui/vbrtui/tui/internal/state, desc: it stands above this layer}
        below-app:
          list-mode: lax
          files: ["${config-path}/tui/internal/**", "!${config-path}/tui/internal/app/**", "!$test"]
          deny:
            - {pkg: github.com/vbrtui/vbrtui/tui/internal/app, desc: it stands above this layer}
        below-cmd:
          list-mode: lax
          files: ["$all", "!${config-path}/cmd/**", "!$test"]
          deny:
            - {pkg: github.com/spf13/pflag, desc: only a command has flags}
        product:
          list-mode: lax
          files: ["$all", "!${config-path}/internal/testing/**", "!$test"]
          deny:
            - {pkg: github.com/vbrtui/vbrtui/internal/testing, desc: it is for tests}
    errcheck:
      exclude-functions:
        # A bufio.Writer keeps its first error for Flush.
        - (*bufio.Writer).WriteString
        - (*bufio.Writer).WriteByte
  exclusions:
    presets:
      - std-error-handling
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
