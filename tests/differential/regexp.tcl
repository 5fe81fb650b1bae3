# Prints what random regular expressions do, one case a line, for comparing two shells.
#
#     SHELL regexp.tcl ?seed? ?count?

namespace eval generate {
    variable state

    # Not rand(), so that both shells see the same cases.
    proc below {limit} {
        variable state
        set state [expr {$state * 48271 % 2147483647}]
        expr {$state / 16 % $limit}
    }

    proc pick {choices} {
        lindex $choices [below [llength $choices]]
    }

    proc several {most script} {
        set text ""
        for {set left [below [expr {$most + 1}]]} {$left > 0} {incr left -1} {
            append text [uplevel 1 $script]
        }
        return $text
    }

    proc subject {} {
        several 9 {pick {a a a a b b b c A " " \n \u00e9 \u4e16 1}}
    }

    # `closed` lists the groups that a back-reference may name.
    proc piece {depth} {
        variable groups
        variable closed
        variable references
        set kind [below [expr {$depth > 0 ? 20 : 12}]]
        if {$kind == 0} {
            return [pick {^ $ \\m \\M \\y \\Y \\A \\Z}]
        } elseif {$kind <= 2 && $references && [llength $closed] > 0} {
            set atom \\[pick $closed]
        } elseif {$kind < 12} {
            set atom [pick {a a a b b c . . [ab] [^a] \\w \\W \\s \\d \u00e9 [b-\u00ff] [[:upper:]]}]
        } elseif {$kind == 12} {
            return (?[pick {= !}][pick {a b ab a*b .*c \\w\\M (?!a). a|$}])
        } elseif {$kind < 15 || $groups == 9} {
            set atom (?:[choice [expr {$depth - 1}]])
        } else {
            set number [incr groups]
            set atom ([choice [expr {$depth - 1}]])
            lappend closed $number
        }
        # tclsh misses matches in which such a group must repeat and be empty.
        if {[string match {(*\\[1-9]*} $atom]} {
            set atom (?:.$atom)
        }
        set quantifier [pick {"" "" "" "" "" "" "" * * * + + ? ? {{2}} {{0,2}} {{1,3}} {{2,}} {{1,1}}}]
        if {$quantifier ne "" && [below 4] == 0} {
            append quantifier ?
        }
        return $atom$quantifier
    }

    proc choice {depth} {
        set text [piece $depth][several 2 {piece $depth}]
        while {[below 4] == 0} {
            append text | [several 2 {piece $depth}]
        }
        return $text
    }

    proc pattern {} {
        variable groups 0
        variable closed {}
        variable references [expr {[below 5] == 0}]
        set body [choice [expr {1 + [below 2]}]]
        # tclsh can loop for ever on a pattern with back-references that might match nothing.
        if {$references} {
            set body .(?:$body)
        }
        return [pick {"" "" "" "" "" "" (?i) (?n) (?p) (?w)}]$body
    }

    # Mostly malformed, in any of the syntaxes.
    proc noise {} {
        return [pick {"" "" "" (?b) (?e) (?x) (?bx) ***= ***:}][several 5 {
            pick {a b 1 , - ^ $ . * + ? | ( ) ( ) \[ \] \[ \] \{ \} \\ \\( \\) \\\{ \\\} " " # : = <
                [a-c] [:alpha:] [.a.] [.space.] [=a=] \\d \\x41 \\101 \\1 (?: {{1,2}}}
        }]
    }
}

proc report {args} {
    if {[catch $args result options]} {
        set result [lindex [dict get $options -errorcode] 1]
    }
    puts [string map {\n \\n \u00e9 \\u00e9 \u00ff \\u00ff \u4e16 \\u4e16} [list $args -> $result]]
}

proc main {{seed 1} {count 300}} {
    set generate::state [expr {$seed * 7919}]
    for {set i 0} {$i < $count} {incr i} {
        set pattern [generate::pattern]
        foreach _ {1 2 3} {
            report regexp -indices -inline -- $pattern [generate::subject]
        }
        report regexp -- $pattern [string repeat [generate::subject] 3]
        report regexp -all -inline -start [generate::below 3] -- $pattern [generate::subject]
        report regsub -all -- $pattern [generate::subject] {<&|\1>}
        set pattern [generate::noise]
        report regexp -about -- $pattern
        report regexp -indices -inline -- $pattern "ab1 (a)*-^\$\{\}.\\"
    }
}

main {*}$argv
