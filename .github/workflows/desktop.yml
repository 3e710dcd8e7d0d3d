# Runs the Electron smoke test and builds unsigned installers. This workflow has never been run.
name: Desktop

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          # Electron's installer needs 22.12.
          node-version: 22
          cache: npm
      - run: npm ci
      - run: npx install-electron
      - name: Smoke test
        run: >-
          ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }}
          npx vitest run test/hosts/built.test.ts --reporter=default --reporter=json --outputFile=out/smoke.json
      - name: Fail if it was skipped
        run: node -e "process.exit(require('./out/smoke.json').numPendingTests)"
      - run: npx --yes electron-builder@26.18.1 --publish never
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'
      - uses: actions/upload-artifact@v4
        with:
          name: fadebench-${{ runner.os }}
          path: out/installers/fadebench-*
          if-no-files-found: error
