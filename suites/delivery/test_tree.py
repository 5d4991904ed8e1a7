# SPDX-License-Identifier: GPL-3.0-or-later
import graphlib
import re
from pathlib import Path

from program import ROOT, execute, panelproof

MAY_USE = {
    "drivers": set(),
    "decoders": set(),
    "reports": set(),
    "harness": {"drivers", "decoders", "reports"},
    "fixtures": {"decoders"},
    "suites": {"drivers", "decoders", "reports", "harness", "fixtures"},
}


def tracked(*patterns):
    return [Path(name) for name in execute("git", "-C", ROOT, "ls-files", *patterns).splitlines()]


def includes():
    for path in tracked("*.c", "*.h"):
        for name in re.findall(r'^#include "(.*/.*)"', (ROOT / path).read_text(), re.M):
            yield path, Path(name)


def test_folders_depend_one_way():
    pairs = list(includes())
    assert len(pairs) > 200
    assert [(str(user), str(used)) for user, used in pairs
            if used.parts[0] not in MAY_USE[user.parts[0]] | {user.parts[0]} or ".." in used.parts] == []
    folders = graphlib.TopologicalSorter()
    for user, used in pairs:
        if user.parent != used.parent:
            folders.add(user.parent, used.parent)
    folders.prepare()


def test_sources_carry_their_licence():
    assert [str(path) for path in tracked("*.c", "*.h", "*.py") if
            f"SPDX-License-Identifier: {'MIT' if path.parts[0] == 'drivers' else 'GPL'}" not in (ROOT / path).read_text()] == []


def test_the_rule_reference_is_current():
    assert (ROOT / "docs/rules.md").read_text().endswith(panelproof("explain", "all", "--format", "markdown"))


def test_links_in_the_docs_lead_somewhere():
    links = [(page, target) for page in tracked("*.md")
             for target in re.findall(r"\]\((?!https?:)([^)#]+)", (ROOT / page).read_text())]
    assert len(links) > 10
    assert [link for link in links if not (ROOT / link[0].parent / link[1]).exists()] == []
