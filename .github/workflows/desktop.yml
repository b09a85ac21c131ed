name: Desktop app

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      # npm installs native packages for the machine that it runs on, so each app is built on its own kind.
      matrix:
        include:
          - { os: windows-latest, app: dist/win-unpacked/Wiredeck.exe }
          - { os: macos-latest, app: dist/mac-arm64/Wiredeck.app/Contents/MacOS/Wiredeck }
          - { os: ubuntu-latest, app: dist/linux-unpacked/wiredeck }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24, cache: npm }
      - run: npm ci
      - run: npx install-electron
      - name: Give Electron a display, and let it use its sandbox
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm run dist
      - name: Start real Electron, from the checkout and packaged
        run: npx vitest run test/desktop/real-electron.test.js
        env:
          # With this set, a missing binary or display fails the test instead of skipping it.
          WIREDECK_PACKAGED_APP: ${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: wiredeck-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.exe
            dist/*.dmg
            dist/*.AppImage
