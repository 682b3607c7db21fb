# Bash completion for batten. Commands and options are taken from its own help.
# shellcheck shell=bash

_batten_values() {
    case $1 in
    -f | --format) echo png pdf eps ps svg xml json csv iges step dxf curve-set ;;
    --from) echo svg iges step dxf xml json curve-set ;;
    --view) echo auto top bottom front back right left iso ;;
    --views) echo front,top,right,iso ;;
    --projection) echo first third ;;
    --hidden) echo remove dashed show ;;
    --section) echo x= y= z= ;;
    --surfaces) echo auto edges wire points shaded ;;
    --page) echo A0 A1 A2 A3 A4 A5 A6 letter legal tabloid ;;
    --scale) echo fit ;;
    --unit) echo mm cm m km um in mil ft yd pt ;;
    --dxf-version) echo 2000 R12 ;;
    --show) echo control hull knots comb frames casteljau= deboor= ;;
    --parameters) echo uniform chord centripetal ;;
    esac
}

_batten() {
    local word=${COMP_WORDS[COMP_CWORD]} choices
    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$1" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')"
    elif [[ $word == -* ]]; then
        choices="--help $("$1" "${COMP_WORDS[1]}" --help 2>/dev/null |
            sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p')"
    else
        choices=$(_batten_values "${COMP_WORDS[COMP_CWORD - 1]}")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _batten batten
