# SPDX-License-Identifier: GPL-3.0-or-later
"""assemble.py CONTROLLERS OUT: puts each decoder together, with a table made from its YAML file."""

import json
import shutil
import sys
from pathlib import Path
from typing import Any

import yaml

HERE = Path(__file__).resolve().parent
SHARED = {
    "ssd1322": ("commands.py", "solomon.py"),
    "ssd1351": ("commands.py", "solomon.py"),
    "st7528": ("commands.py",),
}
KEPT = ("name", "action", "ext", "guarded", "table")


def bits_marked(pattern: str, marks: str) -> int:
    return sum(1 << 7 - place for place, mark in enumerate(pattern) if mark in marks)


def convert(command: dict[str, Any]) -> dict[str, Any]:
    written = [command["op"], *command.get("args", [])]
    patterns = [text if len(text) == 8 else f"{int(text, 16):08b}" for text in written]
    row = {key: command[key] for key in KEPT if key in command}
    row["args"] = command["table"]["count"] if "table" in command else len(patterns) - 1
    row["fixed"] = [(bits_marked(text, "01"), bits_marked(text, "1")) for text in patterns]
    row["fields"] = []
    for letter, field in command.get("fields", {}).items():
        byte = next(index for index, text in enumerate(patterns) if letter in text)
        field = {**field, "byte": byte, "mask": bits_marked(patterns[byte], letter)}
        if "values" in field:
            field["values"] = {value: str(name) for value, name in field["values"].items()}
        row["fields"].append(field)
    return row


def main(controllers: Path, out: Path) -> None:
    for name, shared in SHARED.items():
        sheet = yaml.safe_load((controllers / f"{name}.yaml").read_text(encoding="utf-8"))
        latest = sheet["revisions"][0]
        table = [convert(row) for row in sheet["commands"] if latest in row.get("revisions", [latest])]
        (out / name).mkdir(parents=True, exist_ok=True)
        (out / name / "table.json").write_text(json.dumps(table, indent=1) + "\n", encoding="utf-8")
        for source in [*(HERE / name).glob("*.py"), *(HERE / "shared" / file for file in shared)]:
            shutil.copyfile(source, out / name / source.name)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
