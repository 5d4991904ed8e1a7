# SPDX-License-Identifier: GPL-3.0-or-later
# For .gitlab-ci.yml. The shell runner has the panelproof package, a rig, and the tag 'display-rig'.
conformance:
  tags: [display-rig]
  resource_group: display-rig
  timeout: 15 minutes
  script:
    - panelproof doctor --rig rig.yaml --wait
    - panelproof run --rig rig.yaml --wait --pdf --out out
  artifacts:
    when: always
    paths: [out]
    reports: {junit: out/junit.xml}
