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
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: apt-get update -qq && apt-get install -y -qq python3-venv
      - run: .ci/run

  library:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Linux images give libraries that load on the most systems.
        system:
          - ubuntu-22.04
          - ubuntu-22.04-arm
          - windows-latest
          - windows-11-arm
          - macos-latest
          - macos-15-intel
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@stable
      - run: cargo xtask build --release
      - run: cargo test --package portolan-world -- recorded_bits any_machine first_release
      - uses: actions/upload-artifact@v4
        with:
          name: library-${{ matrix.system }}
          path: addons/portolan/bin/
          if-no-files-found: error

  package:
    needs: library
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@stable
      - uses: actions/download-artifact@v4
        with:
          pattern: library-*
          merge-multiple: true
          path: addons/portolan/bin
      - run: cargo xtask package --prebuilt
      - uses: actions/upload-artifact@v4
        with:
          name: portolan
          path: target/portolan-*.zip
          if-no-files-found: error
