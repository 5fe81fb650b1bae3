# What `unknown` makes of a command that was typed at the prompt.

# Gives the command to run in place of `words`, or nothing.
proc ::tcl::Interpret {words} {
    set arguments [lassign $words name]
    if {![info exists ::auto_noexec]} {
        set program [auto_execok $name]
        if {$program ne ""} {
            return [list ::exec >&@stdout <@stdin {*}$program {*}$arguments]
        }
    }

    if {$name eq "!!"} {
        set recalled [history event]
    } elseif {[regexp {^!(.+)$} $name -> event]} {
        set recalled [history event $event]
    } elseif {[regexp {^\^([^^]*)\^([^^]*)\^?$} $name -> old new]} {
        set recalled [string map [list $old $new] [history event -1]]
    }
    if {[info exists recalled]} {
        tclLog $recalled
        history change $recalled 0
        return [list ::uplevel #0 $recalled]
    }

    set candidates [lmap command [info commands ::*] {
        set command [string range $command 2 end]
        if {[string first $name $command] != 0} continue
        set command
    }]
    if {[llength $candidates] > 1} {
        return -code error "ambiguous command name \"$name\": [lsort $candidates]"
    }
    if {[llength $candidates] == 1} {
        list ::tcl::Retry {*}$candidates {*}$arguments
    }
}
