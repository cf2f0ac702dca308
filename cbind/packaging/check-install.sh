#!/usr/bin/env bash
# Builds the committed HEAD in a clone, installs it in three ways, deletes the clone, and uses each installed copy.
set -Eeuo pipefail
repo=$PWD
work=$(realpath "$(mktemp -d)")
deb_installed=false
trap 'if $deb_installed; then dpkg --purge realdim; fi; rm -rf "$work"' EXIT
trap 'echo "check-install: line $LINENO failed" >&2' ERR
unset DESTDIR LD_LIBRARY_PATH REALDIM_WORKER
cd "$work"

# expect PATTERN COMMAND... checks that a command succeeds, and that its whole output matches a shell pattern.
expect() {
	local output
	output=$("${@:2}")
	# shellcheck disable=SC2053
	if [[ $output != $1 ]]; then
		printf '%s printed\n%s\nand not\n%s\n' "${*:2}" "$output" "$1" >&2
		return 1
	fi
}

echo "== A clone"
git clone -q "file://$repo" clone
if [ -d "$repo/build/downloads" ]; then
	mkdir clone/build
	cp -r "$repo/build/downloads" clone/build
fi
make -C clone install PREFIX="$work/prefix" DESTDIR= >/dev/null
make -C clone dist >/dev/null
mv clone/build/dist dist

echo "== A second make builds and downloads nothing"
rm -rf clone/build/downloads
touch built
make -C clone MIRROR=file:/nonexistent >/dev/null
diff /dev/null <(find clone/build/bin clone/build/lib -newer built)

echo "== DESTDIR stages the same files, and uninstall removes them all"
make -C clone install PREFIX=/opt/realdim DESTDIR="$work/stage" >/dev/null
diff -r prefix stage/opt/realdim
make -C clone uninstall PREFIX=/opt/realdim DESTDIR="$work/stage" >/dev/null
diff /dev/null <(find stage ! -type d -o -path 'stage/opt/realdim/*realdim*')

echo "== The user's own engines come first"
cp -rL clone/build/engines own
CMAKE_PREFIX_PATH="$work/own" make -C clone engines TUNED_FLINT=0 >/dev/null
for file in include/flint include/msolve lib/libflint.so lib/libmsolve.so; do
	expect "$work/own/$file" readlink clone/build/engines/$file
done

# The Go example is built from the source, and later finds the installed worker.
cp -r clone/cbind/examples examples
(
	cd examples/go
	export GOWORK=off
	cp "$work/clone/go.sum" .
	"$GO" mod edit -replace "realdim=$work/clone"
	"$GO" build -trimpath -mod=mod -o "$work/umbrella"
)
rm -rf clone own

check_prefix() {
	local prefix=$1 out
	out=$(mktemp -d -p "$work")
	expect 1 env -i "$prefix/bin/realdim" -e 'x^2+y^2' --vars x,y,z --quiet
	expect 1 env -i "$prefix/bin/realdim" -e 'x*y' --certificate "$out/proof.json" --quiet
	expect 1 env -i "$prefix/bin/realdim-check" "$out/proof.json"
	ln -s "$prefix/bin/realdim" "$out/link"
	expect 0 env -i "$out/link" -e 'x^2+x*y+y^2' --method fibers --quiet

	local engines engine
	engines=$(ldd "$prefix/libexec/realdim/realdim-worker" | awk '/libflint|libmsolve|libneogb/ { print $3 }')
	[ "$(wc -l <<<"$engines")" = 3 ]
	while read -r engine; do
		expect "$prefix/lib/realdim/*" realpath "$engine"
	done <<<"$engines"

	local -x PKG_CONFIG_PATH=$prefix/lib/pkgconfig
	"$prefix/bin/realdim" --version | grep -wF "$(pkg-config --modversion realdim)" >/dev/null
	local flags="-g -Wall -Wextra -Werror -pedantic -fsanitize=address"
	# shellcheck disable=SC2046,SC2086
	cc -std=c99 $flags examples/c/linkage.c $(pkg-config --cflags --libs realdim) -o "$out/linkage"
	expect $'dimension 1\na = *d = *' env -i "$out/linkage"

	cmake -S examples/cpp -B "$out" -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_CXX_FLAGS="$flags" >/dev/null
	cmake --build "$out" >/dev/null
	expect $'h - r = -1: dimension 1\nh - r = 0: dimension 0\nh - r = 1: dimension -1' env -i "$out/spheres"

	# Debian's SymPy is for Debian's Python.
	expect $'Whitney\'s umbrella: dimension 2\nits handle: dimension 1' \
		env -i LD_LIBRARY_PATH="$prefix/lib" /usr/bin/python3 examples/python/real_dimension.py
	expect $'dimension 2\ndimension 1' env -i PATH="$prefix/bin" ./umbrella
}

echo "== Installed from the clone"
for file in man/man1/realdim{,-check}.1 bash-completion/completions/realdim zsh/site-functions/_realdim \
	fish/vendor_completions.d/realdim.fish licenses/realdim/{LICENSE,NOTICE,go-modules.txt}; do
	test -s "prefix/share/$file"
done
check_prefix "$work/prefix"
rm -r prefix

echo "== The tarball, moved"
mkdir unpacked
tar -xf dist/*.tar.gz -C unpacked
mv unpacked/* moved
check_prefix "$work/moved"
rm -r moved

if [ "$(id -u)" = 0 ] && [ ! -e /usr/bin/realdim ]; then
	echo "== The .deb, installed"
	deb_installed=true
	dpkg -i dist/*.deb >/dev/null
	check_prefix /usr
else
	echo "== The .deb, only unpacked, since installing it needs root and a machine without realdim"
	dpkg-deb -x dist/*.deb deb
	check_prefix "$work/deb/usr"
fi
echo "All three installs work."
