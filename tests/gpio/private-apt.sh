# shellcheck shell=bash
# Package lists of our own, which need no root and leave the machine's as they are.

# usage: use_private_apt FOLDER [SOURCES_FILE]
use_private_apt() {
    mkdir -p "$1"/{lists/partial,cache,empty}
    apt_options=(-o "APT::Sandbox::User=$(id -un)" -o "Dir::State::lists=$1/lists" -o "Dir::Cache=$1/cache")
    if (($# > 1)); then
        apt_options+=(-o "Dir::Etc::sourcelist=$2" -o "Dir::Etc::sourceparts=$1/empty")
    fi
    private_apt apt-get -qq update || echo "Some package lists could not be fetched." >&2
}

private_apt() {
    "$1" "${apt_options[@]}" "${@:2}"
}
