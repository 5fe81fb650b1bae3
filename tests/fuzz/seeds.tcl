# tclsh8.6 seeds.tcl FOLDER: writes seeds into FOLDER/TARGET, and the names of commands into
# FOLDER/commands.dict. The scripts are the tests of tests/tcl. The other seeds are what those
# scripts pass to the commands that each target is about.

lassign $argv folder
set tests [file join [file dirname [info script]] .. tcl]

# Only these files' scripts are run, since tclsh dies of some of the others.
set watched {arithmetic binary clock expression_syntax format list number regexp scan sort}

proc contents {path} {
    set channel [open $path rb]
    try {read $channel} finally {close $channel}
}

proc write {path bytes} {
    file mkdir [file dirname $path]
    set channel [open $path wb]
    try {puts -nonewline $channel $bytes} finally {close $channel}
}

# A loop in a test may make thousands of like calls, so each test has a quota for each target.
proc seed {target args} {
    set bytes [encoding convertto utf-8 [join $args \n]]
    set path $::folder/$target/[zlib crc32 $bytes]
    if {[string length $bytes] <= 2000 && ![file exists $path] && [incr ::used($target)] <= 20} {
        write $path $bytes
    }
}

proc commands_of {script} {
    set commands {}
    set command ""
    foreach line [split $script \n] {
        if {[info complete [append command $line \n]]} {
            lappend commands $command
            set command ""
        }
    }
    return $commands
}

proc note_call {call operation} {
    set words [lassign $call name]
    switch -- [namespace tail $name] {
        expr {seed expression [join $words]}
        llength - lindex - lrange - lsort {seed list [lindex $words 0]}
        list {seed list $words}
        format {seed format [lindex $words 0] [lrange $words 1 end]}
        scan {seed format [lindex $words 1] [lindex $words 0]}
        regexp - regsub {
            while {[string match -* [lindex $words 0]]} {
                set words [lrange $words 1 end]
            }
            seed regexp {*}[lrange $words 0 1]
        }
        clock {
            set options [dict merge {-format {} -timezone :UTC} [lrange $words 2 end]]
            seed clock [lindex $words 1] [dict get $options -format] [dict get $options -timezone]
            if {[lindex $words 0] eq "add"} {
                seed clock [lrange $words 2 end]
            }
        }
    }
}

proc watch {script} {
    set child [interp create -safe]
    $child alias note_call apply {args {catch {note_call {*}$args}}}
    foreach name {expr llength lindex lrange lsort list format scan regexp regsub clock
            ::tcl::binary::format ::tcl::binary::scan} {
        $child eval [list trace add execution $name enter note_call]
    }
    $child limit commands -value 5000
    $child limit time -seconds [expr {[clock seconds] + 2}]
    catch {$child eval $script}
    interp delete $child
}

# The script after those of its file's procedures that it may call.
proc completed {script procedures} {
    foreach {name definition} $procedures {
        if {[regexp "(^|\\n *|\\\[)(?:$name) " $script]} {
            set script $definition$script
        }
    }
    regsub -all -line {^ +} [string map {"failure " "catch "} [string trim $script]] ""
}

# Tests are written in several ways, so any of their words that starts like a script is one.
proc seed_from_test {feature words procedures} {
    set setup ""
    foreach word $words before [lrange [linsert $words 0 {}] 0 end-1] {
        if {$before eq "-setup"} {
            set setup $word\n
        } elseif {[regexp {^\s*\n|^[a-z:]+ .*[][${}-]} $word] && $before ne "-cleanup"} {
            array unset ::used
            set script [completed $setup$word $procedures]
            if {![regexp {\m(exec|open|socket|glob|file|makeFile) } $script]} {
                seed script $script
            }
            if {$feature in $::watched && "pinion" ni $words} {
                watch $script
            }
        }
    }
}

proc seed_from_file {path} {
    set procedures {}
    set text [encoding convertfrom utf-8 [contents $path]]
    foreach command [commands_of $text] {
        if {[regexp {^proc (\w+)} $command -> name]} {
            set procedures [linsert $procedures 0 $name $command]
        } elseif {[string is list $command] && ![string match #* $command]} {
            seed_from_test [file rootname [file tail $path]] [lrange $command 2 end] $procedures
        }
    }
}

proc command_names {} {
    set names [concat [info commands] [info functions] [info commands ::oo::*]]
    foreach namespace {::oo::define ::oo::InfoObject ::oo::InfoClass ::oo::Helpers} {
        lappend names {*}[lmap name [info commands ${namespace}::*] {namespace tail $name}]
    }
    foreach name [info commands] {
        if {[namespace ensemble exists $name]} {
            foreach subcommand [dict keys [namespace ensemble configure $name -map]] {
                lappend names "$name $subcommand"
            }
        }
    }
    return $names
}

foreach path [glob -directory $tests *.test] {
    seed_from_file $path
}
foreach zone {UTC Asia/Kolkata Asia/Tehran Australia/Lord_Howe America/Nuuk Europe/Dublin} {
    catch {write $folder/file/[file tail $zone] [contents /usr/share/zoneinfo/$zone]}
}
write $folder/file/history "set a 1\nproc p {} {\\n}\n\nputs \\\\n\nunfinished"
set names [[interp create -safe] eval [list apply [list {} [info body command_names]]]]
write $folder/commands.dict [join [lmap name $names {string cat \" $name " \"\n"}] ""]
