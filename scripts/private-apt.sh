# shellcheck shell=bash
# Package lists of our own, which need no root and leave the machine's as they are.

# Prints a line of sources.list for a suite, at the mirror from which this machine gets Debian 12.
# usage: debian_source SUITE
debian_source() {
    local mirror
    # shellcheck disable=SC2016 # apt expands this itself
    mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' |
        awk '$2 == "bookworm" && !found++ {print $1}')
    if [[ -z $mirror ]]; then
        echo "${0##*/}: apt has no source for bookworm; these tests need Debian 12" >&2
        return 1
    fi
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $1 main"
}

# usage: use_private_apt FOLDER [SOURCES_FILE [APT_OPTION...]]
use_private_apt() {
    mkdir -p "$1"/{lists/partial,cache,empty}
    apt_options=(-o "APT::Sandbox::User=$(id -un)" -o "Dir::State::lists=$1/lists" -o "Dir::Cache=$1/cache")
    if (($# > 1)); then
        apt_options+=(-o "Dir::Etc::sourcelist=$2" -o "Dir::Etc::sourceparts=$1/empty" "${@:3}")
    fi
    private_apt apt-get -qq update || echo "Some package lists could not be fetched." >&2
}

private_apt() {
    "$1" "${apt_options[@]}" "${@:2}"
}
