# shellcheck shell=bash
# Debian roots for ./dev test-vm and ./dev test-ports, made once and kept. Needs common.sh.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/edipd

host_release() {
	sed -n 's/^VERSION_CODENAME=//p' /etc/os-release
}

host_mirror() {
	# shellcheck disable=SC2016  # apt expands it
	apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p | grep . ||
		die "apt knows no Debian mirror; run 'apt-get update' on a Debian 12 or 13"
}

# cached_root NAME RELEASE [MMDEBSTRAP-OPTION...]: prints the folder of such a root. Other options
# make another root, which replaces the last one of that name.
cached_root() {
	local folder mirror
	folder=$cache/$1-$(printf '%s\n' "${@:2}" | sha256sum | cut -c 1-8)
	if [ ! -d "$folder" ]; then
		need_packages mmdebstrap debian-archive-keyring
		mirror=$(host_mirror) || return
		say "making the root '$1' ($2) in $cache"
		mkdir -p "$cache"
		as_root rm -rf --one-file-system "$cache/$1"-????????{,.new}
		quietly as_root mmdebstrap --mode=root \
			--aptopt="$(apt-config dump | grep -E '^Acquire::(Check|https?::Proxy|Languages)')" \
			--dpkgopt=force-unsafe-io "${@:3}" "$2" "$folder.new" "deb $mirror $2 main" ||
			return
		as_root mv "$folder.new" "$folder"
	fi
	printf '%s\n' "$folder"
}

# The arguments with commas between, as mmdebstrap takes packages.
commas() {
	local IFS=,
	printf '%s\n' "$*"
}
