# Completion for cupcone. Commands, options and templates are asked of the program itself.
_cupcone() {
    local word=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} choices=
    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$1" --help | awk '/^  [a-z]/ {print $1}')"
    elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --backend ]]; then
        choices="auto cpu cuda"
    elif [[ $word == -* ]]; then
        choices=$("$1" "$command" --help 2>/dev/null | grep -E '^ +-' | grep -oE -- '--[a-z]+' | sort -u)
    elif [[ $command == new ]]; then
        choices=$("$1" new | awk '{print $1}')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _cupcone cupcone
