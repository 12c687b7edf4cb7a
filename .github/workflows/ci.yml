# Runs the repository's own scripts, and builds the `foveal` command for each system. A tag that starts with v
# attaches those builds to a draft release.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile default && rustup default 1.95
      - run: .ci/run

  slow-checks:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo +stable install --locked cargo-deny
      - run: scripts/slow-checks

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, system: linux-x86_64, program: foveal }
          - { runner: windows-latest, system: windows-x86_64, program: foveal.exe }
          - { runner: macos-latest, system: macos-arm64, program: foveal }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo build --release --locked --package foveal
      - run: |
          cp target/release/${{ matrix.program }} .
          ./${{ matrix.program }} --version
          tar -czf foveal-${{ matrix.system }}.tar.gz ${{ matrix.program }} README.md LICENSE-APACHE LICENSE-MIT
      - uses: actions/upload-artifact@v4
        with:
          name: foveal-${{ matrix.system }}
          path: foveal-${{ matrix.system }}.tar.gz

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [checks, slow-checks, build]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" foveal-*.tar.gz --draft --repo "$GITHUB_REPOSITORY" --notes "See CHANGELOG.md."
        env:
          GH_TOKEN: ${{ github.token }}
