# Prints what random string operations give, one case a line, for comparing two shells.
#
#     SHELL string.tcl ?seed? ?count?

source [file join [file dirname [info script]] random.tcl]

proc text {most} {
    set text [several $most {pick {a a a b b A _ 1 " " \0 \u00e9 \u00c9 \u4e16 - \]}}]
    # The same characters, as a byte array where they fit in one.
    if {[below 4] == 0 && [string first \u4e16 $text] < 0} {
        return [binary format a* $text]
    }
    return $text
}

proc index {} {
    pick [list [below 9] [below 90] -1 end end-[below 9] end+1]
}

proc glob_pattern {} {
    several 6 {pick {* * * ? a b A \u00e9 [ab] [a-\u00ff] [a-] [] \[ \\ \\a}}
}

# A pattern with one long piece, made from the text so that it often matches.
proc long_glob_pattern {text} {
    set items [lmap character [split [string range $text [below 9] end-[below 9]] ""] {
        expr {[below 90] == 0 ? "a" : [pick [list ? \\$character "\[\0-\u9fff\]"]]}
    }]
    return *[join $items ""][pick {* ""}]
}

proc main {{seed 1} {count 300}} {
    seed $seed
    for {set i 0} {$i < $count} {incr i} {
        set long [text 90]
        set short [text 2]
        report string index $long [index]
        report string range $long [index] [index]
        report string replace $long [index] [index] $short
        report string [pick {first last}] $short $long [index]
        report string [pick {wordstart wordend tolower toupper totitle}] $long [index]
        report string [pick {trim trimleft trimright}] [text 9] $short
        report string [pick {compare equal}] {*}[pick {{} -nocase {-length 1}}] $short [text 2]
        report string map {*}[pick {{} -nocase}] [list $short [text 2] [text 2] x] $long
        report string match {*}[pick {{} -nocase}] [glob_pattern] [text [pick {4 60}]]
        report string match {*}[pick {{} -nocase}] [long_glob_pattern $long] $long
        report string reverse [append long $short [text 3]]
        report string length $long
        report split $long $short
    }
}

main {*}$argv
