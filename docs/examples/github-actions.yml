# SPDX-License-Identifier: GPL-3.0-or-later
# For .github/workflows/. The runner has the panelproof package, a rig, and the label 'display-rig'.
name: display
on: push
jobs:
  conformance:
    runs-on: [self-hosted, display-rig]
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - run: panelproof doctor --rig rig.yaml --wait
      - run: panelproof run --rig rig.yaml --wait --pdf --out out
      - if: always()
        run: cat out/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: actions/upload-artifact@v4
        with: {name: panelproof, path: out}
