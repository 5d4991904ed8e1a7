# SPDX-License-Identifier: GPL-3.0-or-later
import json
from pathlib import Path

from program import BUILD, RIG_FAULT, ROOT, execute

SCRIPT = """panelproof-slurm matrix out
            sinfo -h -N -o '%N %T %E' >nodes
            scontrol update NodeName=lcd State=DRAIN Reason=repairs
            scontrol update NodeName=colour State=DRAIN Reason=repairs
            panelproof-slurm matrix none"""


def test_the_matrix_runs_around_a_broken_rig_and_never_passes_without_one():
    text = execute(ROOT / "suites/cluster/cluster", BUILD, "bash", "-ec", SCRIPT, status=RIG_FAULT)
    runs = json.loads(Path("out/summary.json").read_text())["runs"]
    assert [(run["module"][:7], run["verdict"]) for run in runs] == [("NHD-1.5", "pass"), ("NHD-C16", "pass")]
    assert all(Path("out", run["folder"], "capture.sr").exists() for run in runs)
    assert "broken drained panelproof: wires 'cs' and 'dc' are swapped" in Path("nodes").read_text()
    assert text.count("was not tested") == 2
