// Each script hands the words up to the cursor to the hidden command, so it needs no renewal when ecsi changes.
// The answer's first line is "files" if a path may stand there. Each other line is a candidate, a tab and its description.

export const COMPLETE_COMMAND = '__complete';

/** Bash breaks words at "=" and ":", and replaces only what follows. */
const BASH = `_ecsi() {
  local line="\${COMP_LINE:0:COMP_POINT}" words mode value rest
  read -a words <<< "$line"
  [[ $line == *[!\\\\]' ' ]] && words+=('')
  local word="\${words[\${#words[@]}-1]}" kept=''
  [[ $word == *"$2" ]] && kept="\${word%"$2"}"
  COMPREPLY=()
  {
    read -r mode
    while IFS=$'\\t' read -r value rest; do COMPREPLY+=("\${value#"$kept"}"); done
  } < <("\${words[0]}" ${COMPLETE_COMMAND} -- "\${words[@]:1}" 2>/dev/null)
  if [[ $mode == files ]]; then
    compopt -o filenames 2>/dev/null
    while IFS= read -r value; do COMPREPLY+=("$value"); done < <(compgen -f -- "$2")
  elif [[ \${COMPREPLY[0]} == *= ]]; then
    compopt -o nospace 2>/dev/null
  fi
  return 0
}
complete -F _ecsi ecsi`;

const ZSH = `#compdef ecsi
_ecsi() {
  local -a lines keys others
  local line entry
  lines=("\${(@f)$("\${words[1]}" ${COMPLETE_COMMAND} -- "\${(@Q)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)}")
  for line in "\${(@)lines[2,-1]}"; do
    entry="\${\${line%%$'\\t'*}//:/\\\\:}:\${line#*$'\\t'}"
    if [[ $line == *=$'\\t'* ]]; then keys+=("\${entry%:}"); else others+=("\${entry%:}"); fi
  done
  _describe -t keys key keys -S '' -Q
  _describe -t values value others -Q
  if [[ \${lines[1]} == files ]]; then
    compset -P '*='
    _files
  fi
  (( compstate[nmatches] ))
}
if [[ \${funcstack[1]} == _ecsi ]]; then _ecsi "$@"; else compdef _ecsi ecsi; fi`;

const FISH = `function __ecsi_complete
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    set -l program $words[1]
    set -e words[1]
    set -l lines ($program ${COMPLETE_COMMAND} -- $words "$current" 2>/dev/null)
    if test "$lines[1]" = files
        set -l key (string match -r -- '^.*=' "$current")
        for path in (__fish_complete_path (string replace -r -- '^.*=' '' "$current"))
            printf '%s%s\\n' "$key" $path
        end
    end
    set -e lines[1]
    string join -- \\n $lines
end
complete -c ecsi -f -a '(__ecsi_complete)'`;

export const COMPLETION_SCRIPTS = { bash: BASH, zsh: ZSH, fish: FISH };
