# Makes random scripts from a seed: expressions, operations on lists, strings and dicts, regular
# expressions, and small programs. The same seed gives the same scripts in any Tcl. All loops of
# a script share a few turns of fuel, since a turn may double the size of a value.
namespace eval generate {
    variable state 1

    proc below {limit} {
        variable state
        set state [expr {$state * 48271 % 2147483647}]
        expr {$state % $limit}
    }

    proc pick {choices} {lindex $choices [below [llength $choices]]}

    # Picks a template, and replaces each <kind> in it with something of that kind.
    proc fill {templates depth} {
        set rest [pick $templates]
        set text ""
        while {[regexp -indices {<([a-z]+)>} $rest whole name]} {
            append text [string range $rest 0 [lindex $whole 0]-1]
            append text [make [string range $rest {*}$name] [expr {$depth - 1}]]
            set rest [string range $rest [lindex $whole 1]+1 end]
        }
        return $text$rest
    }

    # A kind has simple forms, and may have compound ones, which are used while depth remains.
    proc make {kind depth} {
        variable simple
        variable compound
        set deeper [expr {$depth > 0 && [dict exists $compound $kind] && [below 5] > 0}]
        fill [dict get [expr {$deeper ? $compound : $simple}] $kind] $depth
    }

    variable simple {
        var {a b c}
        small {0 1 2 3 5 -1 -2}
        exponent {0 2 3 5 -1 -2}
        number {0 1 2 3 7 -1 -5 10 255 0x10 010 1.5 -0.25 2.0 0.0 1e3 1e-45 1e300 2147483648
            4611686018427387903 -4611686018427387904 9223372036854775807 -9223372036854775808
            123456789012345678901234567890}
        operator {+ - * / % & | ^ < <= > >= == != eq ne && || + - * < ==}
        function {abs int double round wide entier floor ceil sqrt bool isqrt}
        expr {<number> <number> <small> {$<var>} {$<var>} {"$s"} true {$s}}
        index {0 1 2 -1 end end-1 end+1 1+1 5 {$b}}
        string {abc {{}} {{a b}} {"h\u00e9llo"} {{ pad }} 12 1.50 A_b aXbXc {$s} {$<var>} {\{} {"a\tb"}}
        list {{{}} {{a b c}} {{3 1 2 1}} {{a {b c} {} d}} {{k 1 j 2}} {$l} {$l} {$d} x}
        dict {{{}} {{k 1 j 2}} {{k {x 1} j {}}} {$d} {$d}}
        key {k j x 1 {$b}}
        glob {* a* *c ?b? {{[a-c]*}} *X* {{}}}
        class {alpha digit integer double list space upper wordchar boolean}
        pattern {a b c . X {[ab]} {[^a]} {\w} {\s} ^ $ {\y}}
        repeat {* + ? *? +? ?? {{2}} {{1,2}} {{0,2}?}}
        subject {abc aabbc abab aXbXc {{a b c}} {{}} cabba aaa}
        statement {{incr <var>} {incr <var> <small>} {set <var> <number>} {set <var> $<var>}
            {lappend l $<var>} {append s $<var>} {incr t($<var>)} {set t(<key>) $<var>}
            {dict incr d <key>} {lappend log $a $b} {unset -nocomplain c} {lassign $l b c}}
        exit {break continue {return $a} {error oops} {throw {MY CODE} $b} {return -level 0 $c}}
        turn {{if {[incr fuel] > 6} break; <body>}}
        body {<statement> {<statement>; <statement>} {<statement>; <statement>; <statement>}}
    }

    variable compound {
        expr {{<expr> <operator> <expr>} {(<expr> <operator> <expr>)} {(<expr> <operator> <expr>)}
            {-(<expr>)} {!(<expr>)} {~(<expr>)} {(<expr> ? <expr> : <expr>)} {<function>(<expr>)}
            {max(<expr>, <expr>)} {((<expr>) << <small>)} {((<expr>) >> <small>)}
            {((<expr>) ** <exponent>)} {[llength <list>]} {[incr <var>]} {(<expr> in $l)}}
        string {{[string index <string> <index>]} {[string range <string> <index> <index>]}
            {[string length <string>]} {[string toupper <string>]} {[string totitle <string>]}
            {[string trim <string>]} {[string reverse <string>]} {[string repeat <string> <small>]}
            {[string first <string> <string> <index>]} {[string last <string> <string>]}
            {[string map {a 1 bc 2 {} 3} <string>]} {[string match <glob> <string>]}
            {[string compare <string> <string>]} {[string equal <string> <string>]}
            {[string replace <string> <index> <index> <string>]} {[string is <class> <string>]}
            {[string cat <string> <string>]} {[join <list> <string>]} {[lindex <list> <index>]}
            {[lindex <list> <index> <index>]} {[format {%-6s|%3.2s} <string> <string>]}
            {[format {%5d %x %.3g} <small> <small> <number>]} {[dict get <dict> <key>]}
            {[dict exists <dict> <key>]} {[lsearch <list> <glob>]} {"$<var>-$s"} {[expr {<expr>}]}}
        list {{[list <string> <string>]} {[list {*}<list> <list>]} {[lrange <list> <index> <index>]}
            {[linsert <list> <index> <string>]} {[lreplace <list> <index> <index> <string>]}
            {[lreverse <list>]} {[lsort <list>]} {[lsort -unique -decreasing <list>]}
            {[lsort -dictionary <list>]} {[concat <list> <list>]} {[split <string> X]}
            {[lsearch -all -inline -not <list> <glob>]} {[lrepeat <small> <string>]}
            {[dict keys <dict>]} {[dict values <dict>]} {[lmap v <list> {list $v $<var>}]}
            {[scan <string> %d%s]} {[lassign <list> c]}}
        dict {{[dict create <key> <string> <key> <list>]} {[dict merge <dict> <dict>]}
            {[dict replace <dict> <key> <string>]} {[dict remove <dict> <key>]}
            {[dict filter <dict> key <glob>]}}
        pattern {<pattern><pattern> <pattern><pattern> <pattern>|<pattern> (<pattern>)
            (<pattern>)<repeat> (?:<pattern>)<repeat> a<repeat> {[bc]<repeat>} (?=a)<pattern>}
        statement {{set <var> [expr {<expr>}]} {set s <string>} {set l <list>} {set d <dict>}
            {set s "$s<small>[<body>]"} {set l [linsert $l <index> <string> $l]}
            {set l [lreplace $l <index> <index>]} {set l [concat $l <list>]} {lappend log $l $d $s}
            {set d [dict replace $d <key> <string>]} {set t($b) "$t($b)$s"}
            {lset l <index> <string>} {dict set d <key> <string>} {dict unset d <key>}
            {dict lappend d <key> $<var>} {lappend t(<key>) <string>}
            {if {<expr>} {<body>}} {if {<expr>} {<body>} elseif {<expr>} {<exit>} else {<body>}}
            {if {<expr>} {<exit>}} {foreach <var> <list> {<turn>}}
            {foreach {a b} <list> c <list> {<turn>}} {dict for {b c} <dict> {<turn>}}
            {for {set n 0} {$n < 3 && [incr fuel] < 7} {incr n} {<body>}}
            {while {[incr fuel] < 7} {<body>}} {lappend log [lmap c <list> {<turn>}]}
            {switch -- <string> {abc - 1 {<body>} 2 {<exit>} default {<body>}}}
            {switch -glob <string> {a* {<body>} ? {<body>}}} {lappend log [catch {<body>} c]}
            {try {<body>; <exit>} on error c {<body>} finally {lappend log finally}}
            {try {<body>} trap MY {} {<exit>} on ok {} {<body>}} {eval {<body>}}
            {dict update d k b j c {<body>}} {dict with d {<body>}} {catch [list eval {<body>}]}
            {set d [dict map {b c} <dict> {if {[incr fuel] > 6} continue; incr a; list $c $a}]} {set s [subst {$a-[<body>]-[<exit>]-$b}]}
            {apply {{} {upvar 1 <var> x; incr x}}} {apply {{} {uplevel 1 {<body>}}}}}
    }

    proc script {} {
        set start {set a 3; set b 1; set c 2.5; set s text; set l {1 2 x}; set d {k 1}; set log {}}
        set forms {
            {expr {<expr>}} {if {<expr>} {list yes} else {list no}} {list <string> <list> <dict>}
            {list [regexp -inline -indices {<pattern>} <subject>] [regsub -all {<pattern>} <subject> (&)]}
            {<body>; <body>; list [info exists c] $a $b $s $l $d $log [array get t]}
            {<body>; <body>; list [info exists c] $a $b $s $l $d $log [array get t]}
        }
        return "$start\n[fill $forms 5]"
    }

    proc scripts {seed count} {
        variable state [expr {$seed * 7919 % 2147483646 + 1}]
        lmap _ [lrepeat $count {}] {script}
    }
}
