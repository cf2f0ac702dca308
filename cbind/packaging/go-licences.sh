#!/bin/sh
# go-licences.sh GO prints the licences of Go and of every module that is compiled into an installed file.
set -eu
go=$1

modules=$("$go" list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' \
	./cmd/realdim ./cmd/realdim-worker ./cbind)
printf 'go %s\n%s\n' "$("$go" env GOROOT)" "$modules" | sort -u | while read -r name folder; do
	for file in "$folder"/LICENSE* "$folder"/COPYING* "$folder"/NOTICE*; do
		if [ -f "$file" ]; then
			printf '==== %s: %s ====\n\n' "$name" "${file##*/}"
			cat "$file"
			echo
		fi
	done
done
