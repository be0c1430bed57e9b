# Turns one command's --help into man(7) markup.

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    return (text ~ /^[.']/ ? "\\&" : "") text
}

# The page describes --help once, for all commands.
/^Usage:/ || /Options:$/ || /^  -h, --help/ { next }

/^$/ { starts_paragraph = 1; next }

/^  plcbench / {
    sub(/^  /, "")
    sub(/\[OPTION[^]]*\]/, "[OPTION...]")
    print "\\fB" escaped($0) "\\fR"
    next
}

# An option or an action: its name, a gap, and what it does.
match($0, /[^ ]  +/) && /^  / {
    name = substr($0, 3, RSTART - 2)
    meaning = substr($0, RSTART + RLENGTH)
    print ".TP"
    print "\\fB" escaped(name) "\\fR"
    print escaped(meaning)
    starts_paragraph = 0
    next
}

{
    if (starts_paragraph)
        print ".PP"
    starts_paragraph = 0
    sub(/^ +/, "")
    print escaped($0)
}
