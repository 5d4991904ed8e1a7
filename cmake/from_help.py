# SPDX-License-Identifier: GPL-3.0-or-later
"""from_help.py PROGRAM MAN_PAGE COMPLETION: writes both from the program's own --help."""

import re
import subprocess
import sys
from pathlib import Path

COMPLETION = """\
# bash completion for panelproof
_panelproof() {{
    local current=${{COMP_WORDS[COMP_CWORD]}} words=
    case ${{COMP_WORDS[COMP_CWORD-1]}} in
    --module) words='{modules}' ;;
    --bus) words='spi4 spi3 8080 6800 i2c spi' ;;
    --limits) words='i2c-standard i2c-fast i2c-fast-plus' ;;
    explain | --waive) words='{rules}' ;;
    esac
    if [[ $COMP_CWORD == 1 ]]; then
        words='{commands}'
    elif [[ $current == -* ]]; then
        case ${{COMP_WORDS[1]}} in
{cases}
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _panelproof panelproof
"""


def ask(program: str, *words: str) -> str:
    return subprocess.run([program, *words], check=True, capture_output=True, text=True).stdout


def roff(text: str) -> str:
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-")


def main(program: str, man_page: Path, completion: Path) -> None:
    usage = ask(program, "--help")
    commands = re.findall(r"^  (\w+) +(.*)$", usage, re.M)
    page = [f'.TH PANELPROOF 1 "" "{ask(program, "--version").strip()}"', ".SH NAME",
            "panelproof \\- prove that a display is driven as its datasheet demands",
            ".SH SYNOPSIS", ".B panelproof", ".I COMMAND", ".RI [ OPTION ...]", ".SH COMMANDS"]
    cases = []
    for name, summary in commands:
        text = ask(program, name, "--help")
        options = re.findall(r"^  (--[a-z-]+)(\S*) +(.*)$", text, re.M)
        page += [".SS " + roff(text.splitlines()[1].strip()), roff(summary + ".")]
        for option, value, meaning in options:
            page += [".TP", ".B " + roff(option + value), roff(meaning + ".")]
        cases.append(f"        {name}) words='{' '.join(['--help'] + [o[0] for o in options])}' ;;")
    page += [".SH EXIT STATUS", roff(usage.split("Exit status: ")[1].strip()), ".SH SEE ALSO",
             "The manual in", ".IR share/doc/panelproof/docs ."]
    man_page.write_text("\n".join(page) + "\n")
    completion.write_text(COMPLETION.format(
        modules=" ".join(re.findall(r"^NHD\S+", ask(program, "list"), re.M)),
        rules=" ".join(re.findall(r"^\S+", ask(program, "list", "rules"), re.M)),
        commands=" ".join(name for name, _ in commands), cases="\n".join(cases)))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
