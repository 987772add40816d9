name: Installers

on:
  workflow_dispatch:
  push:
    branches: [main]
    tags: ['v*']

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      RHOSCOPE_REQUIRE_WINDOW: electron
      CSC_IDENTITY_AUTO_DISCOVERY: false
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - name: Download Electron
        run: node node_modules/electron/install.js
      - name: Window tests on Electron, with a virtual display
        if: runner.os == 'Linux'
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          xvfb-run --auto-servernum --server-args="-screen 0 1920x1200x24" npm test -- test/window
      - name: Window tests on Electron
        if: runner.os != 'Linux'
        run: npm test -- test/window
      - run: npm run dist
      - uses: actions/upload-artifact@v4
        with:
          name: rhoscope-${{ runner.os }}
          path: dist/rhoscope-*
          if-no-files-found: error
