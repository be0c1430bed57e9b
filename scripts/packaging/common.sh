# shellcheck shell=bash disable=SC2034
# What the packaging scripts share.

packaging=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
project=$(realpath "$packaging/../..")

# Under the prefix: each file that was installed, and each folder that had to be made, with a "/"
# at its end. Uninstalling reads it, so it is exact even after the sources have changed.
receipt=share/plcbench/installed-files

fail() {
    echo "${0##*/}: $*" >&2
    exit 1
}

# The prefix is written into units and man pages, where other characters have meanings.
check_prefix() {
    [[ $1 =~ ^/[[:alnum:]/._+-]*$ ]] ||
        fail "PREFIX '$1' must be an absolute path of letters, digits and / . _ + -"
}

# usage: version_of PLCBENCH
version_of() {
    "$1" --version | cut -d ' ' -f 2
}
