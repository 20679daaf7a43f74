# Completion of boardtwin for fish.
function __boardtwin_lines
    set -l words (commandline --current-process --tokenize --cut-at-cursor)
    set -l word (commandline --current-token --cut-at-cursor)
    set -l program (string replace --regex '^~/' $HOME/ -- $words[1])
    command $program __complete $words[2..] "$word" 2>/dev/null
end

complete --command boardtwin --no-files --arguments '(__boardtwin_lines)[2..]'
complete --command boardtwin --force-files --condition 'test (__boardtwin_lines)[1] != none'
