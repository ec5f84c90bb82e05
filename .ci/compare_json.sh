#!/usr/bin/env bash
# Runs the json example on JSONTestSuite: `y_` files must be accepted, `n_` files rejected.
# Usage: compare_json.sh PATH_OF_THE_EXAMPLE FOLDER_OF_THE_SUITE
set -u
passed=0 failed=0
for file in "$2"/[yn]_*.json; do
  messages=$("$1" "$file" 2>&1 >/dev/null)
  case "${file##*/}:$?" in
    y_*:0) verdict=0 ;;
    n_*:1) [[ $messages =~ ^"$file":[0-9]+:[0-9]+:\  ]]; verdict=$? ;;
    *) verdict=1 ;;
  esac
  if ((verdict == 0)); then ((++passed)); else ((++failed)); echo "wrong: $file: $messages"; fi
done
echo "json: $passed passed, $failed failed"
((failed == 0 && passed > 0))
