# shellcheck shell=bash
# Bash completion for plcbench. Commands and options come from the program's own --help.

# usage: _plcbench_offer CURRENT WORDS
_plcbench_offer() {
    mapfile -t COMPREPLY < <(compgen -W "$2" -- "$1")
}

_plcbench() {
    local cur prev words cword split
    _init_completion -s || return
    local program=${words[0]/#\~\//$HOME/} command=${words[1]} help

    if ((cword == 1)); then
        _plcbench_offer "$cur" "--help --version $("$program" --help 2>/dev/null |
            sed -n '/^Commands:/,/^$/s/^  \([a-z-]\+\) .*/\1/p')"
        return
    fi
    help=$("$program" "$command" --help 2>/dev/null) || return

    # An option's value. The usage line spells out choices, as in "--format html|junit|vcd".
    local value='' choices=''
    if [[ $prev =~ ^--?[a-z-]+$ ]]; then
        value=$(sed -nE "s/^  ($prev, --[a-z-]+|(-., )?$prev)=([^ ]+).*/\3/p" <<<"$help")
        choices=$(sed -nE "s/^  plcbench .*$prev ([a-z0-9]+(\|[a-z0-9]+)+).*/\1/p" <<<"$help")
    fi
    case $value in
    '') [[ $split != true ]] || return ;;
    BENCH | SPEC | IMPLEMENTATION | SEQUENCE | PLANT | FILE | PATH) _filedir; return ;;
    RUN | DIR) _filedir -d; return ;;
    VERDICT) _plcbench_offer "$cur" "pass fail inconclusive error aborted"; return ;;
    *) _plcbench_offer "$cur" "${choices//|/ }"; return ;;
    esac

    if [[ $cur == -* ]]; then
        _plcbench_offer "$cur" "$(sed -nE 's/^  (-., )?(--[a-z0-9-]+).*/\2/p' <<<"$help")"
    elif [[ $command == io ]]; then
        _plcbench_offer "$cur" "$(sed -nE 's/^  ([a-z]+)  .*/\1/p' <<<"$help")"
    else
        _filedir
    fi
}

complete -F _plcbench plcbench
