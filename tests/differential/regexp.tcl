# Prints what random regular expressions do, one case a line, for comparing two shells.
#
#     SHELL regexp.tcl ?seed? ?count?

source [file join [file dirname [info script]] random.tcl]

proc subject {} {
    several 9 {pick {a a a a b b b c A " " \n \u00e9 \u4e16 1}}
}

# `closed` lists the groups that a back-reference may name.
proc piece {depth} {
    global groups closed references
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
    global groups closed references
    set groups 0
    set closed {}
    set references [expr {[below 5] == 0}]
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

proc main {{seed 1} {count 300}} {
    seed $seed
    for {set i 0} {$i < $count} {incr i} {
        set pattern [pattern]
        foreach _ {1 2 3} {
            report regexp -indices -inline -- $pattern [subject]
        }
        report regexp -- $pattern [string repeat [subject] 3]
        report regexp -all -inline -start [below 3] -- $pattern [subject]
        report regsub -all -- $pattern [subject] {<&|\1>}
        set pattern [noise]
        report regexp -about -- $pattern
        report regexp -indices -inline -- $pattern "ab1 (a)*-^\$\{\}.\\"
    }
}

main {*}$argv
