name: Test and release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt && rustup default 1.95
      - uses: Swatinem/rust-cache@v2
      - if: runner.os == 'Linux'
        run: .ci/run
      - if: runner.os != 'Linux'
        run: cargo test --workspace
      - run: cargo xtask demo

  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A library loads only where the C library is at least as new as the one that it was built with.
          - system: ubuntu-latest
            container: ubuntu:22.04
          - system: macos-latest
            flags: --target universal-apple-darwin
          - system: windows-latest
    runs-on: ${{ matrix.system }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    steps:
      - if: runner.os == 'Linux'
        run: |
          apt-get update
          apt-get install -y --no-install-recommends build-essential ca-certificates curl git pkg-config \
            libasound2-dev libjack-jackd2-dev
          curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --default-toolchain none
          echo "$HOME/.cargo/bin" >> "$GITHUB_PATH"
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - if: runner.os == 'macOS'
        run: rustup target add aarch64-apple-darwin x86_64-apple-darwin
      - if: runner.os == 'Windows'
        run: |
          choco install -y nsis
          echo 'C:\Program Files (x86)\NSIS' >> "$GITHUB_PATH"
      - run: cargo xtask package ${{ matrix.flags }}
      - if: runner.os == 'macOS'
        name: Check the bundles
        run: |
          tar -xzf target/dist/*.tar.gz
          for bundle in epiglot-*/Epiglot.*; do
            plutil -lint "$bundle/Contents/Info.plist"
            codesign --verify --strict "$bundle"
            lipo "$bundle"/Contents/MacOS/* -verify_arch arm64 x86_64
          done
      - uses: actions/upload-artifact@v4
        with:
          name: epiglot-${{ runner.os }}
          path: target/dist/epiglot-*
          if-no-files-found: error

  load:
    needs: package
    strategy:
      matrix:
        image: ["debian:12", "ubuntu:22.04"]
    runs-on: ubuntu-latest
    container: ${{ matrix.image }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: epiglot-Linux
      - run: apt-get update && apt-get install -y --no-install-recommends libasound2 python3
      - run: |
          tar -xzf epiglot-*.tar.gz --strip-components 1
          python3 -c 'import ctypes, sys; [ctypes.CDLL(path) for path in sys.argv[1:]]' \
            ./Epiglot.clap Epiglot.vst3/Contents/*/Epiglot.so
          ./epiglot-standalone --version
          ./epiglot render assets/voice.wav child.wav --preset child

  release:
    if: startsWith(github.ref, 'refs/tags/')
    needs: [test, package, load]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: archives
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" archives/* --title "Epiglot ${GITHUB_REF_NAME#v}" --notes-file CHANGELOG.md
        env:
          GH_TOKEN: ${{ github.token }}
