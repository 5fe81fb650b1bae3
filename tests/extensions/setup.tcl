# These files run under Pinion and tclsh8.6 alike, and need what tests/run has built.
source [file join [file dirname [info script]] .. tcl setup.tcl]

set top [file dirname [file dirname [file dirname [file normalize [info script]]]]]
set build $env(PINION_BUILD)

# An extension that was built with a sanitizer loads only into a program that has it too.
set makefile [open $build/Makefile]
testConstraint loadsOurs [expr {
    [testConstraint pinion] || ![regexp -line {^CHECKING_CFLAGS.*sanitize} [read $makefile]]
}]
close $makefile

proc needsPackage {name} {
    testConstraint $name [expr {[catch {package require $name} message] == 0}]
    # That it is not installed is a reason to skip its tests, but that it does not load is not.
    if {![testConstraint $name] && [llength [package versions $name]] > 0} {
        error $message
    }
}
