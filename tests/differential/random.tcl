# Seeded choices for the generators beside this file, and the way in which they print a case.

proc seed {number} {
    set ::random_state [expr {$number * 7919}]
}

proc below {limit} {
    set ::random_state [expr {$::random_state * 48271 % 2147483647}]
    expr {$::random_state / 16 % $limit}
}

proc pick {choices} {
    lindex $choices [below [llength $choices]]
}

# The results of running the script up to `most` times, one after another.
proc several {most script} {
    set text ""
    for {set left [below [expr {$most + 1}]]} {$left > 0} {incr left -1} {
        append text [uplevel 1 $script]
    }
    return $text
}

# Prints a command and its result, or the kind of its error, as one line of ASCII.
proc report {args} {
    if {[catch $args result options]} {
        set result [lrange [dict get $options -errorcode] 0 1]
    }
    set escapes {
        \n \\n \0 \\0 \u00c9 \\u00c9 \u00e9 \\u00e9 \u00ff \\u00ff \u4e16 \\u4e16 \u9fff \\u9fff
    }
    puts [string map $escapes [list $args -> $result]]
}
