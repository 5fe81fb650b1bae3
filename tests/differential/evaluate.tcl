# Usage: evaluate.tcl SEED COUNT
# Runs generated scripts by each route, and prints what they gave as one list a script.
source [file join [file dirname [info script]] generate.tcl]

# In a procedure, a script is compiled and its variables are registers. At the top level they are
# found by name. Under a limit on commands nothing is inlined, and the direct evaluator does it all.
set inlining [interp create]
set counted [interp create]
interp limit $counted commands -value 2000000000

proc in_procedure {interp script} {
    $interp eval [list proc case {} $script]
    set status [$interp eval {catch case result options}]
    set outcome [list $status [$interp eval {set result}]]
    if {$status == 1} {
        lappend outcome [$interp eval {dict get $options -errorinfo}]
    }
    return $outcome
}

proc at_top_level {interp script} {
    $interp eval {unset -nocomplain a b c d l s t n v log fuel}
    list [$interp eval [list catch $script result]] [$interp eval {set result}]
}

fconfigure stdout -encoding utf-8
foreach script [generate::scripts {*}$argv] {
    puts [list [list [in_procedure $inlining $script] [at_top_level $inlining $script] \
                    [at_top_level $counted $script]]]
}
