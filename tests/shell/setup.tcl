# Every shell test starts by sourcing this. The tests run under tclsh8.6 with Expect, and drive the
# program that $env(PINION) names, in a home folder of their own.
package require tcltest 2.5
package require Expect
namespace import -force tcltest::*
configure {*}$argv
log_user 0
encoding system utf-8

set pinion [file normalize $env(PINION)]
set home [exec mktemp -d]
cd $home
array unset env LC_*
unset -nocomplain env(XDG_STATE_HOME) env(PINION_HISTORY) env(NO_COLOR) env(INPUTRC) env(EDITRC)
array set env [list HOME $home TERM xterm LANG C.UTF-8]

regexp {line editor: (.*)} [exec $pinion --version] -> editor
testConstraint editor [expr {$editor ne "none"}]
testConstraint readline [expr {$editor eq "GNU Readline"}]

proc write_file {name text} {
    file mkdir [file dirname $name]
    set file [open $name w]
    puts -nonewline $file $text
    close $file
    return $name
}

proc read_file {name} {
    set file [open $name]
    try {read $file} finally {close $file}
}

# Runs the shell with no terminal. Gives its exit status, output and error output.
proc batch {input args} {
    write_file .input $input
    set status [exec sh -c {"$@" <.input >.output 2>.errors; echo $?} sh $::pinion {*}$args]
    list $status [read_file .output] [read_file .errors]
}

# Starts a program on a new pseudo-terminal, which the procedures below then use.
proc launch {args} {
    set ::stty_init {sane rows 40 columns 120}
    uplevel #0 [list spawn -noecho {*}$args]
    fconfigure $::spawn_id -encoding utf-8
    set ::unread {}
    set ::raw {}
}

proc start {args} {
    launch $::pinion {*}$args
    await {% $}
}

# Waits until the output, without escape sequences and carriage returns, matches. Gives it.
proc await {pattern} {
    global spawn_id unread raw
    while {1} {
        regsub -all {\033\[[0-9;?]*[A-Za-z]|[\r\a]} $unread {} text
        if {[regexp -indices -- $pattern $text match]} {
            set unread [string range $text [lindex $match 1]+1 end]
            return [string range $text 0 [lindex $match 1]]
        }
        expect -timeout 30 -re {.+} {
            append unread $expect_out(buffer)
            append raw $expect_out(buffer)
        } default {
            error "waited for [list $pattern], but got [list $text]"
        }
    }
}

proc press {keys} {
    exp_send -i $::spawn_id -- $keys
}

# Ends the line, and gives what is printed before the next prompt.
proc enter {{line {}}} {
    press $line\r
    await \n
    string range [await {(^|\n)[%>] $}] 0 end-3
}

# Waits for the program to end, and gives its exit status, or the signal that killed it.
proc ending {} {
    global spawn_id
    expect -timeout 30 eof {append ::unread $expect_out(buffer)} timeout {error "it did not end"}
    set outcome [exp_wait -i $spawn_id]
    unset spawn_id
    lindex $outcome [expr {[llength $outcome] > 4 ? 5 : 3}]
}

proc stop {} {
    if {[info exists ::spawn_id]} {
        catch {exec kill -KILL [exp_pid -i $::spawn_id]}
        catch {exp_close -i $::spawn_id}
        exp_wait -i $::spawn_id
        unset ::spawn_id
    }
}

proc tidy {} {
    stop
    unset -nocomplain ::env(PINION_HISTORY) ::env(XDG_STATE_HOME) ::env(NO_COLOR)
    array set ::env {TERM xterm LANG C.UTF-8}
    file delete -force -- {*}[glob -nocomplain -directory $::home * {.[a-z]*}]
}

# A test that starts with an empty home, and leaves no process behind.
proc scenario {name description body result args} {
    uplevel 1 [list test $name $description -body $body -result $result -cleanup tidy {*}$args]
}

proc finish {} {
    set failures $::tcltest::numTests(Failed)
    cleanupTests
    cd /
    file delete -force $::home
    exit [expr {$failures > 0}]
}
