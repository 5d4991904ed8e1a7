#compdef panelproof
# SPDX-License-Identifier: GPL-3.0-or-later
if (( CURRENT == 2 )); then
    compadd -- ${(f)"$(panelproof --help | awk '/^  [a-z]/ { print $1 }')"}
elif [[ $PREFIX == -* ]]; then
    compadd -- ${(f)"$(panelproof $words[2] --help | grep -o -e '--[a-z-]*')"}
else
    _files
fi
