name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    env:
      # Desktop VS Code, for the editor stage.
      CONFLICT_SLIDES_EDITOR: download
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm

      # The runners come with git, Git LFS and Chrome.
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install --yes mercurial subversion xvfb
      - if: runner.os == 'macOS'
        run: brew install mercurial subversion diffutils
      - if: runner.os == 'Windows'
        run: pipx install mercurial

      - if: runner.os == 'Linux'
        run: xvfb-run --auto-servernum npm test
      - if: runner.os != 'Linux'
        run: npm test
      - run: npm run package
