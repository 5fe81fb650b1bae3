# Runs each workload under this shell, tclsh8.6 and jimsh in turns, and prints ratios of their best
# wall times and of their peak memory. Fails if this shell's output differs from tclsh's.
set folder [file dirname [file normalize [info script]]]
set shells [dict create pinion [info nameofexecutable] tclsh tclsh8.6 jim jimsh]
set env(LC_ALL) C.UTF-8

# One whole process: its seconds, peak KiB and output; or nothing, if it failed.
proc measure {shell script} {
    close [file tempfile report]
    try {
        set start [clock microseconds]
        set output [exec timeout 120 /usr/bin/time -f %M -o $report $shell $script < /dev/null]
        set seconds [expr {([clock microseconds] - $start) / 1e6}]
        set channel [open $report]
        set peak [string trim [read $channel]]
        close $channel
        dict create seconds $seconds peak $peak output $output
    } on error {} {
        return
    } finally {
        file delete $report
    }
}

# Each shell's quickest run. A shell that fails, or disagrees with tclsh, is left out.
proc best_runs {script runs} {
    set best {}
    set shells $::shells
    for {set run 0} {$run < $runs} {incr run} {
        set results [dict map {_ shell} $shells {measure $shell $script}]
        set reference [dict get $results tclsh]
        dict for {name result} $results {
            if {$result eq "" || $reference eq ""
                    || [dict get $result output] ne [dict get $reference output]} {
                if {$name ne "jim"} return
                dict unset shells $name
                dict unset best $name
            } elseif {$run == 0 || [dict get $result seconds] < [dict get $best $name seconds]} {
                dict set best $name $result
            }
        }
    }
    return $best
}

proc ratio {best key over under} {
    expr {double([dict get $best $over $key]) / [dict get $best $under $key]}
}

# Workloads that have a mean of their own.
proc group_of {name} {
    foreach pattern {clock-* memory-* tcllib-*} {
        if {[string match $pattern $name]} {return $pattern}
    }
    return "the general workloads"
}

proc geometric_mean {ratios} {
    expr {exp([tcl::mathop::+ {*}[lmap ratio $ratios {expr {log($ratio)}}]] / [llength $ratios])}
}

# A process starts too quickly to time alone, so this takes the best of many.
proc start_up_milliseconds {} {
    close [file tempfile empty]
    set best {pinion Inf tclsh Inf}
    for {set run 0} {$run < 300} {incr run} {
        dict for {name least} $best {
            set taken [lindex [time {exec [dict get $::shells $name] $empty}] 0]
            dict set best $name [expr {min($least, $taken / 1e3)}]
        }
    }
    file delete $empty
    return $best
}

proc main {names} {
    set runs 3
    if {[lindex $names 0] eq "--runs"} {set names [lassign $names _ runs]}
    set everything [expr {[llength $names] == 0}]
    if {$everything} {
        set names [lsort [lmap path [glob -tails -directory $::folder *-*.tcl] {file rootname $path}]]
    }
    puts "| Workload | tclsh, s | Pinion, s | Times tclsh's speed | Times Jim's | Share of tclsh's memory |"
    puts "| --- | ---: | ---: | ---: | ---: | ---: |"
    set speeds {}
    set broken 0
    foreach name $names {
        set best [best_runs [file join $::folder $name.tcl] $runs]
        if {$best eq ""} {
            puts "| $name | fails, or its output differs | | | | |"
            set broken 1
            continue
        }
        set speed [ratio $best seconds tclsh pinion]
        dict lappend speeds [group_of $name] $speed
        puts [format "| %s | %.3f | %.3f | %.1f | %s | %.2f |" $name \
            [dict get $best tclsh seconds] [dict get $best pinion seconds] $speed \
            [expr {[dict exists $best jim] ? [format %.1f [ratio $best seconds jim pinion]] : ""}] \
            [ratio $best peak pinion tclsh]]
    }
    puts ""
    dict for {group ratios} $speeds {
        puts [format "Geometric mean of %s (%d): %.1f times tclsh's speed." \
            $group [llength $ratios] [geometric_mean $ratios]]
    }
    if {$everything} {
        lassign [dict values [start_up_milliseconds]] ours theirs
        puts [format "An empty script: %.2f ms, and %.2f ms in tclsh: %.1f times as quick." \
            $ours $theirs [expr {$theirs / $ours}]]
    }
    return $broken
}

exit [main $argv]
