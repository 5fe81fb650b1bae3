# Compares this shell with tclsh8.6, and its own routes with each other, on generated scripts.
# For a long run: pinion compare.tcl FIRST_SEED LAST_SEED
namespace eval differential {
    variable folder [file dirname [file normalize [info script]]]
    source [file join $folder generate.tcl]

    proc outcomes {shell seed count} {
        variable folder
        set pipe [open |[list $shell [file join $folder evaluate.tcl] $seed $count]]
        fconfigure $pipe -encoding utf-8
        try {read $pipe} finally {close $pipe}
    }

    # In tclsh too, `if` as a command has other words for these two faults in its condition.
    proc is_worded_differently {direct compiled} {
        regexp {as operand of "!".*expected boolean|domain error.*Not a Number} "$direct $compiled"
    }

    # A description of each script on which there is disagreement.
    proc disagreements {seed count} {
        set own [outcomes [info nameofexecutable] $seed $count]
        set reference [outcomes tclsh8.6 $seed $count]
        lmap script [generate::scripts $seed $count] ours $own theirs $reference {
            lassign $ours in_procedure compiled direct
            if {$in_procedure ne [lindex $theirs 0]} {
                format "%s\nin a procedure: %s\ntclsh: %s" $script $in_procedure [lindex $theirs 0]
            } elseif {$compiled ne [lindex $theirs 1]} {
                format "%s\nat the top level: %s\ntclsh: %s" $script $compiled [lindex $theirs 1]
            } elseif {$direct ne $compiled && ![is_worded_differently $direct $compiled]} {
                format "%s\ndirectly: %s\ncompiled: %s" $script $direct $compiled
            } else {
                continue
            }
        }
    }
}

if {[info script] eq $argv0} {
    lassign $argv first last
    set found 0
    for {set seed $first} {$seed <= $last} {incr seed} {
        foreach report [differential::disagreements $seed 2000] {
            puts "--- seed $seed\n$report"
            incr found
        }
    }
    puts "$found disagreements in [expr {($last - $first + 1) * 2000}] scripts"
    exit [expr {$found > 0}]
}
