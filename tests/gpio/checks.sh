# shellcheck shell=sh
# How a guest's cases are counted. Each leaves what it saw in the file `output`.
passed=0
failed=0

# usage: check DESCRIPTION COMMAND...
check() {
    description=$1
    shift
    if "$@"; then
        passed=$((passed + 1))
        echo "ok    $description"
    else
        failed=$((failed + 1))
        echo "FAIL  $description"
        cat output
    fi
}

# usage: gives STATUS TEXT COMMAND...
gives() {
    wanted=$1
    text=$2
    shift 2
    "$@" >output 2>&1
    [ $? = "$wanted" ] && grep -q -e "$text" output
}

sum_up() {
    echo "$passed passed, $failed failed"
    [ $failed = 0 ]
}
