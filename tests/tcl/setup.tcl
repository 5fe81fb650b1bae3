# Every test file starts by sourcing this. The files run under Pinion and under tclsh8.6 alike.
package require tcltest 2.5
namespace import tcltest::*
configure {*}$argv

# Marks a test of a difference that docs/compatibility.md lists.
testConstraint pinion [expr {$tcl_platform(engine) eq "Pinion"}]

# The message and errorCode of a script that must fail.
proc failure {script} {
    if {[catch {uplevel 1 $script} message options] != 1} {
        return "did not fail: $message"
    }
    list $message [dict get $options -errorcode]
}
