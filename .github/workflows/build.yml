# Builds the installers. The tests are run by .ci/run, since they need recordings that are not in the repository.
name: Build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95

      - if: runner.os == 'Linux'
        run: ./dev package
      - if: runner.os != 'Linux'
        run: |
          npm ci
          npm run build
          npx --yes @tauri-apps/cli@2 build -- --locked
          cargo build --release --locked -p regrasp

      - name: Run a session on simulated devices
        run: >
          target/release/regrasp session --participant DEMO --protocol quick --armband sim --orthosis sim --arm
          --speed 100 --store "$RUNNER_TEMP/store.db"

      - uses: actions/upload-artifact@v4
        with:
          name: regrasp-${{ runner.os }}
          if-no-files-found: error
          path: |
            target/release/*.deb
            target/release/bundle/nsis/*.exe
            target/release/bundle/dmg/*.dmg
            target/release/regrasp
            target/release/regrasp.exe
