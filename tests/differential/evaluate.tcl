# Usage: evaluate.tcl SEED COUNT
# Runs generated scripts by each route, and prints what they gave as one list a script.
source [file join [file dirname [info script]] generate.tcl]

# In a procedure, a script is compiled and its variables are registers. At the top level they are
# found by name. Under a limit on commands nothing is inlined, and the direct evaluator does it all.
set inlining [interp create]
set counted [interp create]
interp limit $counted commands -value 2000000000

# With break and continue, tclsh passes on whatever result was left lying about.
proc outcome {interp script} {
    set status [$interp eval [list catch $script result options]]
    if {$status > 2} {return $status}
    list $status [$interp eval {set result}]
}

proc in_procedure {interp script} {
    $interp eval [list proc case {} $script]
    set outcome [outcome $interp case]
    # For a stray break or continue, the line that tclsh gives is that of some earlier error.
    if {[lindex $outcome 0] == 1 && ![string match "*outside of a loop*" $outcome]} {
        # Which of these opens a trace depends on what tclsh worked out while compiling.
        set trace [$interp eval {dict get $options -errorinfo}]
        # How much it inlines in a script that runs in a procedure's frame depends on the variables.
        regsub {\n    \(.*(\n    \(("eval" body|"uplevel" body|".*" arm))} $trace {\1} trace
        lappend outcome [string map {"invoked from within" "while executing"} $trace]
    }
    return $outcome
}

proc at_top_level {interp script} {
    $interp eval {unset -nocomplain a b c d l s t n v j k x 1 log fuel}
    outcome $interp $script
}

fconfigure stdout -encoding utf-8
foreach script [generate::scripts {*}$argv] {
    puts [list [list [in_procedure $inlining $script] [at_top_level $inlining $script] \
                    [at_top_level $counted $script]]]
}
