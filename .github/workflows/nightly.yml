name: nightly

on:
  schedule:
    - cron: '17 2 * * *'
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # The baseline is measured with Debian 12's OpenSTA and cell libraries.
    container: node:20-bookworm
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: npm ci --include=dev
      - run: npm run build
      - run: node dist/cli/main.js setup
      - name: Hold the nightly experiment against the baseline
        run: >-
          node dist/cli/main.js check --out out/nightly.json --junit out/nightly.xml
          | tee -a "$GITHUB_STEP_SUMMARY"
      - name: Draw the results
        if: ${{ !cancelled() }}
        run: node dist/cli/main.js report out/nightly.json --out out/nightly.html
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: nightly
          path: out/
