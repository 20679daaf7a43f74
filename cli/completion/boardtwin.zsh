#compdef boardtwin
# Completion of boardtwin for zsh.
_boardtwin() {
    local line found=1
    local -a lines whole unfinished
    lines=("${(@f)$(${~words[1]} __complete "${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}" 2>/dev/null)}")
    for line in "${(@)lines[2,-1]}"; do
        line=${${${line//:/\\:}%$'\t'}/$'\t'/:}
        if [[ ${line%%:*} == *= ]]; then unfinished+=("$line"); else whole+=("$line"); fi
    done
    _describe boardtwin whole -M 'm:{a-zA-Z}={A-Za-z}' -- unfinished -S '' && found=0

    compset -P '*='
    case $lines[1] in
        files) _files && found=0 ;;
        folders) _files -/ && found=0 ;;
    esac
    return found
}

# The file may be found on $fpath, or sourced.
if [[ $funcstack[1] == _boardtwin ]]; then _boardtwin "$@"; else compdef _boardtwin boardtwin; fi
