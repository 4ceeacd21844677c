# shellcheck shell=bash
# Bash completion for yacc-fill. The option names come from the tool's own --help.

_yacc_fill_offer() {
  mapfile -t COMPREPLY < <(compgen "$@")
}

_yacc_fill() {
  local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]}
  # Bash splits --option=value into three words.
  if [[ $word == = ]]; then
    word=
  elif [[ $option == = ]]; then
    option=${COMP_WORDS[COMP_CWORD - 2]}
  fi

  COMPREPLY=()
  case $option in
    --engine) _yacc_fill_offer -W 'auto cvc5 enum' -- "$word" ;;
    --strategy) _yacc_fill_offer -W 'incremental all-at-once' -- "$word" ;;
    --root | --emit-sygus) _yacc_fill_offer -d -- "$word" ;;
    --build | --run | --oracle | --test) _yacc_fill_offer -c -- "$word" ;;
    --cflags | --ldflags | --bison-flags | --use | --avoid | --token | --vary) ;;
    --timeout | --run-timeout | -j | --jobs) ;;
    *)
      if [[ $word == -* ]]; then
        _yacc_fill_offer -W "$("${1/#\~/$HOME}" --help 2>/dev/null | grep -oE -- '--[a-z-]+')" -- "$word"
      else
        _yacc_fill_offer -f -- "$word"
      fi
      ;;
  esac
}

complete -o filenames -F _yacc_fill yacc-fill
