# The history command.

namespace eval ::tcl::history {
    # The latest events, oldest first. The last of them is number $newest.
    variable events {}
    variable newest 0
    variable keep 20

    namespace export add change clear event info keep nextid redo
    namespace ensemble create -command ::tcl::history
}

proc ::history {args} {
    if {[llength $args] == 0} {
        set args info
    } elseif {[llength $args] == 2 && [lindex $args 0] eq "add"} {
        # Every typed or piped command comes this way.
        return [::tcl::history::Record [lindex $args 1]]
    }
    # The ensemble shows the name that it is called by, so it is called by this one.
    tailcall apply {words {tailcall history {*}$words} ::tcl} $args
}

# The place in $events of an event given by number, by distance or by its text.
proc ::tcl::history::Position {event} {
    variable events
    variable newest
    set current [expr {[llength $events] - 1}]
    if {![string is entier -strict $event]} {
        for {set position [expr {$current - 1}]} {$position >= 0} {incr position -1} {
            set text [lindex $events $position]
            if {[string first $event $text] == 0 || [string match $event $text]} {
                return $position
            }
        }
        return -code error "no event matches \"$event\""
    }
    set distance [expr {$event > 0 ? $event - $newest : $event}]
    if {$distance > 0} {
        return -code error "event \"$event\" hasn't occured yet"
    }
    variable keep
    if {-$distance >= $keep} {
        return -code error "event \"$event\" is too far in the past"
    }
    expr {$current + $distance}
}

proc ::tcl::history::Trim {} {
    variable events
    variable keep
    if {[llength $events] > $keep} {
        set events [lrange $events [expr {[llength $events] - $keep}] end]
    }
}

proc ::tcl::history::Record {event} {
    variable events
    variable newest
    if {[string trim $event] ne ""} {
        lappend events $event
        incr newest
        Trim
    }
    return
}

proc ::tcl::history::add {event {exec {}}} {
    if {[llength [::info level 0]] == 2} {
        return [Record $event]
    }
    if {[string first $exec exec] != 0} {
        return -code error "bad argument \"$exec\": should be \"exec\""
    }
    Record $event
    tailcall eval $event
}

proc ::tcl::history::change {newValue {event 0}} {
    variable events
    set position [Position $event]
    if {$position >= 0} {
        lset events $position $newValue
    }
    return $newValue
}

proc ::tcl::history::clear {} {
    variable events {}
    variable newest 0
    return
}

proc ::tcl::history::event {{event -1}} {
    variable events
    lindex $events [Position $event]
}

proc ::tcl::history::info {{count {}}} {
    variable events
    variable newest
    if {$count eq ""} {
        set count [llength $events]
    } elseif {![string is integer -strict $count]} {
        return -code error "bad integer \"$count\""
    }
    set shown [lrange $events [expr {[llength $events] - $count}] end]
    set number [expr {$newest - [llength $shown]}]
    join [lmap text $shown {
        format "%6d  %s" [incr number] [string map [list \n \n\t] [string trimright $text " \n"]]
    }] \n
}

proc ::tcl::history::keep {{count {}}} {
    variable keep
    if {[llength [::info level 0]] > 1} {
        if {![string is integer -strict $count] || $count < 0} {
            return -code error "illegal keep count \"$count\""
        }
        set keep $count
        Trim
    }
    return $keep
}

proc ::tcl::history::nextid {} {
    variable newest
    expr {$newest + 1}
}

proc ::tcl::history::redo {{event -1}} {
    variable events
    set position [Position $event]
    if {$position == [llength $events] - 1} {
        return -code error "cannot redo the current event"
    }
    tailcall eval [change [lindex $events $position]]
}
