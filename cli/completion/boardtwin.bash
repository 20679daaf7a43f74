# shellcheck shell=bash
# Completion of boardtwin for bash.
_boardtwin() {
    local words lines line
    # COMP_WORDS is also cut at = and :, so the line is split anew. The x keeps an empty last word.
    # shellcheck disable=SC2162 # A backslash is to quote what follows it.
    read -a words <<<"${COMP_LINE:0:COMP_POINT}x"
    words[-1]=${words[-1]%x}
    words=("${words[@]/#\~\//$HOME/}")
    mapfile -t lines < <("${words[0]}" __complete "${words[@]:1}" 2>/dev/null)

    # Readline replaces only $2, which begins after the last = or :.
    local kept=${words[-1]%"$2"}
    COMPREPLY=()
    for line in "${lines[@]:1}"; do
        line=${line%%$'\t'*}
        COMPREPLY+=("${line:${#kept}}")
    done
    if [[ ${COMPREPLY[0]-} == *= ]]; then compopt -o nospace; fi

    case ${lines[0]-}:${#COMPREPLY[@]} in
        folders:*) compopt -o dirnames ;;
        files:0) compopt -o default ;;
        files:*)
            compopt -o filenames
            mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$2")
            ;;
    esac
}
complete -F _boardtwin boardtwin
