# Finding the edges of words. Each gives an index, or -1.

if {![info exists ::tcl_wordchars]} {
    set ::tcl_wordchars {\w}
}
if {![info exists ::tcl_nonwordchars]} {
    set ::tcl_nonwordchars {\W}
}

# The index of the last character that `shape` matches, where w stands for a word character and s
# for any other.
proc ::tcl::WordEdge {shape text start} {
    set pattern [string map [list w (?:$::tcl_wordchars) s (?:$::tcl_nonwordchars)] $shape]
    if {[regexp -indices -start $start -- $pattern $text span]} {
        return [lindex $span 1]
    }
    return -1
}

proc tcl_endOfWord {str start} {
    ::tcl::WordEdge ws $str $start
}

proc tcl_startOfNextWord {str start} {
    ::tcl::WordEdge sw $str $start
}

proc tcl_startOfPreviousWord {str start} {
    set before [string range $str 0 $start-1]
    ::tcl::WordEdge {^(?:.*s)?w} $before 0
}

proc tcl_wordBreakAfter {str start} {
    ::tcl::WordEdge ws|sw $str $start
}

proc tcl_wordBreakBefore {str start} {
    ::tcl::WordEdge {^.*(?:ws|sw)} [string range $str 0 $start] 0
}
