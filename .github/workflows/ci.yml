name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  # Every check. The script installs the packages, ffmpeg, Apertium and the models, and uses the runner's Chromium.
  linux:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        node: [20, 24]
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - uses: actions/setup-python@v6
        with:
          python-version: '3.11'
      # It installs Ollama and llama.cpp.
      - uses: mamba-org/setup-micromamba@v2
      - run: bash .ci/run

  # Only what needs no other program. The remaining tests need Apertium's language pairs, which Homebrew lacks,
  # or shell scripts, signals and file names that Windows does not have.
  other-systems:
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - run: npm ci --ignore-scripts
      - run: npm run test:unit
      - name: Check that records are the same as on Linux
        run: npx vitest run --project integration same-everywhere pay-once
      - run: npm run build
      - name: Run the built command line
        run: |
          node dist/cli.js convert playground/media/tides.en.srt -o "$RUNNER_TEMP/tides.vtt"
          grep -q WEBVTT "$RUNNER_TEMP/tides.vtt"
