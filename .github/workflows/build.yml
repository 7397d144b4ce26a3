name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # On Debian, xtask provides Godot with its export templates and software drivers.
    container: rust:1-bookworm
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: apt-get update -qq && apt-get install -y -qq python3-venv
      - run: .ci/run

  package:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable
      - run: cargo xtask package --all
      - uses: actions/upload-artifact@v6
        with:
          name: package
          path: target/portolan-*.zip
          if-no-files-found: error

  # Each real system gets the very zip that is released, in the official Godot.
  try-package:
    needs: package
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, ubuntu-24.04-arm, windows-latest, macos-latest, macos-15-intel]
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable
      - uses: actions/download-artifact@v7
        with:
          name: package
          path: download
      - run: cargo xtask test-package download/portolan-*.zip
      - run: cargo test --package portolan-layers --package portolan-world

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [test, try-package]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: package
      # It fails if the tag is not the version in Cargo.toml.
      - run: |
          zip="portolan-${GITHUB_REF_NAME#v}.zip"
          test -f "$zip"
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" "$zip" --clobber
