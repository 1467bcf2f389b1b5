# shellcheck shell=bash
# Completion for klapan and klapan-studio. The words come from the programs themselves.

_klapan_ask() { LC_ALL=C.UTF-8 LANGUAGE='' "$@" 2>/dev/null; }
_klapan_options() { _klapan_ask "$@" --help | sed -nE 's/^  (-., )?(--[a-z0-9-]+).*/\2/p'; }
_klapan_commands() { _klapan_ask "$1" --help | sed -nE 's/^  ([a-z]+)  .*/\1/p'; }
_klapan_names() { _klapan_ask "$@" | cut -d' ' -f1; }

# With no words to offer, the shell completes file names.
_klapan() {
  local program=${1/#\~\//$HOME/} word=${2#=} option=$3 command=() words=
  [[ $option != = ]] || option=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $program == *-studio ]] || ((COMP_CWORD == 1)) || command=("${COMP_WORDS[1]}")
  case $option in
    --example) words=$(_klapan_names "$program" examples) ;;
    --language) words='krugol kaskad iec fbd' ;;
    --theme) words='light dark print' ;;
    *)
      if [[ $word == -* ]]; then
        words=$(_klapan_options "$program" "${command[@]}")
      elif [[ $program != *-studio && ${command[0]:-help} == help ]]; then
        words=$(_klapan_commands "$program")
      elif [[ ${command[0]:-} == @(drivers|examples) ]]; then
        words=$(_klapan_names "$program" "${command[0]}")
      fi
      ;;
  esac
  COMPREPLY=()
  local -a offered
  read -rd '' -a offered <<<"$words"
  for words in "${offered[@]}"; do
    [[ $words != "$word"* ]] || COMPREPLY+=("$words")
  done
}

complete -o default -F _klapan klapan klapan-studio
