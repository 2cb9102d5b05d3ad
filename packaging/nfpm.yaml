# The .deb and the .rpm. packaging/release stages the files and sets the variables.
name: vbrtui
version: ${VERSION}
arch: ${ARCH}
section: video
priority: optional
maintainer: The vbrtui authors
license: MIT
description: |-
  terminal analyser for VBR video
  Tells what constant-rate link a video needs, how much the client must buffer
  and which frames a proxy should cache. Checks encodes against their limits,
  and HLS and DASH packages against what they declare.
suggests: [ffmpeg]
contents:
  - {src: staged/vbrtui, dst: /usr/bin/vbrtui}
  - {src: vbrtui.1.gz, dst: /usr/share/man/man1/vbrtui.1.gz}
  - {src: staged/completions/vbrtui.bash, dst: /usr/share/bash-completion/completions/vbrtui}
  - {src: staged/completions/vbrtui.fish, dst: /usr/share/fish/vendor_completions.d/vbrtui.fish}
  - {src: staged/completions/vbrtui.zsh, dst: /usr/share/zsh/vendor-completions/_vbrtui, packager: deb}
  - {src: staged/completions/vbrtui.zsh, dst: /usr/share/zsh/site-functions/_vbrtui, packager: rpm}
  - {src: staged/README.md, dst: /usr/share/doc/vbrtui/README.md}
  - {src: staged/docs, dst: /usr/share/doc/vbrtui/docs, type: tree}
  - {src: staged/LICENSE, dst: /usr/share/doc/vbrtui/LICENSE}
  - {src: staged/LICENSE, dst: /usr/share/doc/vbrtui/copyright, packager: deb}
  - {src: staged/THIRD-PARTY-LICENCES, dst: /usr/share/doc/vbrtui/THIRD-PARTY-LICENCES}
