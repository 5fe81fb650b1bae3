# The Safe Base: safe interpreters that can load packages from chosen directories.
#
# The child knows each such directory only by a token. Its `source`, `load` and `glob` are aliases
# for procedures here, which turn a token back into a directory and refuse any other name.

namespace eval ::safe {
    # From a child's path to a dict of its options.
    variable settings
    array set settings {}
    variable logger {}
    variable options {-accessPath -noStatics -statics -nestedLoadOk -nested -deleteHook}
}

proc ::safe::interpCreate {args} {
    set name {}
    if {[llength $args] > 0 && ![string match -* [lindex $args 0]]} {
        set args [lassign $args first]
        set name [list $first]
    }
    ReadOptions $args
    set child [uplevel #0 [list interp create -safe -- {*}$name]]
    Log $child NOTICE Created
    interpInit $child {*}$args
}

proc ::safe::interpInit {child args} {
    variable settings
    if {![interp exists $child]} {
        return -code error "\"$child\" is not an interpreter"
    }
    set settings($child) [dict merge {-accessPath {} -statics 1 -nested 0 -deleteHook {}} \
        [ReadOptions $args]]
    foreach {command handler} {source Source load Load glob Glob exit interpDelete} {
        interp alias $child $command {} ::safe::$handler $child
    }
    foreach subcommand {dirname extension rootname tail} {
        interp alias $child ::tcl::file::$subcommand {} ::safe::FilePart $subcommand
    }
    interp alias $child ::tcl::info::nameofexecutable {} ::safe::Nothing
    # Their unsafe subcommands stay hidden.
    foreach command {file encoding} {
        if {$command in [interp hidden $child]} {
            interp expose $child $command
        }
    }
    interp eval $child ::tcl::InitLibrary
    SetAccessPath $child [dict get $settings($child) -accessPath]
    return $child
}

proc ::safe::interpConfigure {child args} {
    variable settings
    RequireManaged $child
    if {[llength $args] == 0} {
        return $settings($child)
    }
    if {[llength $args] == 1} {
        set option [OptionNamed [lindex $args 0]]
        if {![dict exists $settings($child) $option]} {
            set instead [expr {$option eq "-noStatics" ? "-statics" : "-nested"}]
            return -code error "ambigous query (get or set $option ?) use $instead instead"
        }
        return [list $option [dict get $settings($child) $option]]
    }
    set changes [ReadOptions $args]
    set settings($child) [dict merge $settings($child) $changes]
    if {[dict exists $changes -accessPath]} {
        SetAccessPath $child [dict get $changes -accessPath]
        # What the child has noted but not yet loaded is under the old tokens.
        interp eval $child {::apply {{} {
            auto_reset
            foreach name [package names] {
                if {[package provide $name] eq ""} {
                    package forget $name
                }
            }
        }}}
    }
    return
}

proc ::safe::interpDelete {child args} {
    variable settings
    Log $child NOTICE "About to delete"
    foreach inner [interp children $child] {
        if {[info exists settings([list {*}$child $inner])]} {
            interpDelete [list {*}$child $inner]
        }
    }
    if {[info exists settings($child)]} {
        set hook [dict get $settings($child) -deleteHook]
        dict set settings($child) -deleteHook {}
        if {$hook ne "" && [catch {uplevel #0 [list {*}$hook $child]} message]} {
            Log $child ERROR "Delete hook error ($message)"
        }
        unset -nocomplain settings($child)
    }
    if {[interp exists $child]} {
        interp delete $child
    }
    Log $child NOTICE Deleted
}

proc ::safe::interpFindInAccessPath {child directory} {
    set index [lsearch -exact [AccessPath $child] $directory]
    if {$index < 0} {
        return -code error "$directory not found in access path"
    }
    Token $index
}

proc ::safe::interpAddToAccessPath {child directory} {
    variable settings
    if {$directory ni [AccessPath $child]} {
        dict lappend settings($child) -accessPath $directory
        interp eval $child [list lappend ::auto_path [interpFindInAccessPath $child $directory]]
    }
    interpFindInAccessPath $child $directory
}

proc ::safe::setLogCmd {args} {
    variable logger
    if {[llength $args] == 0} {
        return $logger
    }
    set logger [expr {[llength $args] == 1 ? [lindex $args 0] : $args}]
    return
}

proc ::safe::Log {child level message} {
    variable logger
    if {$logger ne ""} {
        uplevel #0 [list {*}$logger "$level for slave $child : $message"]
    }
    return
}

# The log gets the reason, and the child only the message.
proc ::safe::Refuse {child reason {message "permission denied"} {code NONE}} {
    Log $child ERROR $reason
    return -level 2 -code error -errorcode $code $message
}

proc ::safe::OptionNamed {word} {
    variable options
    set matches [lsearch -all -inline -exact -nocase $options $word]
    if {[llength $matches] == 0} {
        set matches [lmap option $options {
            if {![string equal -nocase -length [string length $word] $word $option]} continue
            set option
        }]
    }
    # -nested may be abbreviated, though it starts a longer option.
    if {$matches eq {-nestedLoadOk -nested}} {
        return -nested
    }
    if {[llength $matches] != 1} {
        return -code error "bad flag \"$word\", must be one of [join $options {, }]"
    }
    lindex $matches 0
}

# A dict of the options given, with the two short cuts spelt out.
proc ::safe::ReadOptions {words} {
    set given {}
    while {[llength $words] > 0} {
        set option [OptionNamed [lindex $words 0]]
        if {$option eq "-noStatics"} {
            set words [lreplace $words 0 0 -statics 0]
        } elseif {$option eq "-nestedLoadOk"} {
            set words [lreplace $words 0 0 -nested 1]
        } elseif {[llength $words] == 1} {
            return -code error "no value given for parameter \"$option\""
        } else {
            set words [lassign $words _ value]
            if {$option in {-statics -nested}} {
                set value [expr {bool($value)}]
                if {[dict exists $given $option] && [dict get $given $option] != $value} {
                    set other [expr {$option eq "-statics" ? "-noStatics" : "-nestedLoadOk"}]
                    return -code error "conflicting values given for $option and $other"
                }
            }
            dict set given $option $value
        }
    }
    return $given
}

proc ::safe::RequireManaged {child} {
    variable settings
    if {![info exists settings($child)] || ![interp exists $child]} {
        return -code error "\"$child\" is not an interpreter managed by ::safe::"
    }
}

proc ::safe::AccessPath {child} {
    variable settings
    RequireManaged $child
    dict get $settings($child) -accessPath
}

proc ::safe::Token {index} {
    return "\$p(:$index:)"
}

# `directory`, and those within it down to `depth` levels.
proc ::safe::Tree {directory depth} {
    set tree [list $directory]
    if {$depth > 0 && ![catch {glob -nocomplain -types d -directory $directory *} inner]} {
        foreach each [lsort $inner] {
            lappend tree {*}[Tree $each [expr {$depth - 1}]]
        }
    }
    return $tree
}

# With no `directories`, the child may load whatever packages the parent finds. It may always load
# the parent's modules.
proc ::safe::SetAccessPath {child directories} {
    variable settings
    if {[llength $directories] == 0} {
        foreach root [list $::tcl_library {*}$::auto_path] {
            lappend directories {*}[Tree $root 1]
        }
    }
    set modules [lmap root [::tcl::tm::path list] {
        if {![file isdirectory $root]} continue
        lappend directories {*}[Tree $root 8]
        set root
    }]
    set tokens {}
    foreach directory $directories {
        if {![dict exists $tokens $directory]} {
            dict set tokens $directory [Token [dict size $tokens]]
        }
    }
    dict set settings($child) -accessPath [dict keys $tokens]
    Log $child NOTICE "Setting accessPath=([dict keys $tokens])"
    interp eval $child [list apply {{tokens modules} {
        set ::auto_path $tokens
        set ::tcl_library [lindex $tokens 0]
        ::tcl::tm::path remove {*}[::tcl::tm::path list]
        ::tcl::tm::path add {*}[lreverse $modules]
    }} [dict values $tokens] [lmap root $modules {dict get $tokens $root}]]
}

# The directory of the access path that the child's name stands for; empty if there is none.
proc ::safe::RealDirectory {child virtual} {
    set directories [AccessPath $child]
    if {![regexp {^\$p\(:(0|[1-9][0-9]{0,8}):\)(/.*)?$} $virtual _ index below]
            || $index >= [llength $directories]} {
        return
    }
    set directory [lindex $directories $index]$below
    if {$directory in $directories} {
        return $directory
    }
}

# The same for a file directly in such a directory.
proc ::safe::RealFile {child virtual} {
    set slash [string last / $virtual]
    set directory [RealDirectory $child [string range $virtual 0 $slash-1]]
    if {$directory ne ""} {
        return $directory[string range $virtual $slash end]
    }
}

# The index beside init.tcl and tm.tcl lists tclsh's own versions of the built-in library.
proc ::safe::IsTclshIndex {file} {
    set directory [file dirname $file]
    expr {[file tail $file] eq "tclIndex" && [file exists $directory/init.tcl]
        && [file exists $directory/tm.tcl]}
}

# The parent reads the file, so that its real name never reaches the child.
proc ::safe::Source {child args} {
    set encoding [encoding system]
    if {[llength $args] == 3 && [lindex $args 0] eq "-encoding"} {
        set args [lassign $args _ encoding]
    }
    if {[llength $args] != 1} {
        return -code error {wrong # args: should be "source ?-encoding E? fileName"}
    }
    set virtual [lindex $args 0]
    set file [RealFile $child $virtual]
    if {$file eq ""} {
        Refuse $child "\"$virtual\": not in access_path"
    }
    if {![file isfile $file] || [IsTclshIndex $file] || [catch {open $file} channel]} {
        set message "no such file or directory"
        Refuse $child $file:$message $message {POSIX EACCES}
    }
    try {
        fconfigure $channel -encoding $encoding -eofchar \032
        set script [string trimleft [read $channel] \ufeff]
    } finally {
        close $channel
    }

    set outer [interp eval $child {::tcl::info::script}]
    interp eval $child [list ::tcl::info::script $virtual]
    set code [catch {interp eval $child $script} result outcome]
    catch {interp eval $child [list ::tcl::info::script $outer]}
    # Leaving this procedure uses up the one level of a `return` in the file.
    if {$code != 2} {
        dict incr outcome -level
    }
    return -options $outcome $result
}

proc ::safe::Load {child file {package {}} {target {}}} {
    variable settings
    RequireManaged $child
    if {$target ne "" && ![dict get $settings($child) -nested]} {
        Refuse $child "loading into \"$target\" is not allowed" "permission denied (nested load)"
    }
    if {$file ne ""} {
        set virtual $file
        set file [RealFile $child $virtual]
        if {$file eq ""} {
            Refuse $child "\"$virtual\": not in access_path" "permission denied (path)"
        }
    } elseif {$package eq ""} {
        return -code error "load error: empty filename and no package name"
    } elseif {![dict get $settings($child) -statics]} {
        Refuse $child "loading \"$package\" is not allowed" "permission denied (static package)"
    }
    if {[catch {load $file $package [list {*}$child {*}$target]} result]} {
        if {$file ne ""} {
            set result [string map [list $file $virtual] $result]
        }
        return -code error "load of binary library for package $package failed: $result"
    }
    return $result
}

# Finds only what lies directly in a directory of the access path.
proc ::safe::Glob {child args} {
    set virtual {}
    set flags {}
    set given {}
    while {[string match -* [lindex $args 0]]} {
        set args [lassign $args option]
        switch -- $option {
            -directory {set args [lassign $args virtual]}
            -types {set args [lassign $args types]; lappend flags -types $types}
            -join {lappend flags $option}
            -nocomplain - -tails {lappend given $option}
            -- break
            default {Refuse $child "glob: $option is not allowed"}
        }
    }
    set directory [RealDirectory $child $virtual]
    if {$directory eq "" && "-nocomplain" ni $given} {
        Refuse $child "glob: \"$virtual\" is not in access_path"
    }
    lappend flags -tails -directory $directory
    if {$directory eq "" || [catch {glob {*}$flags -- {*}$args} names]} {
        set names {}
    }
    set found [lmap name $names {
        if {[RealFile $child $virtual/$name] eq ""} continue
        string cat [expr {"-tails" in $given ? "" : "$virtual/"}] $name
    }]
    if {[llength $found] == 0 && "-nocomplain" ni $given} {
        Refuse $child "glob: nothing in access_path matches \"$args\""
    }
    return $found
}

# A leading tilde would give away a home directory.
proc ::safe::FilePart {subcommand name} {
    file $subcommand [regsub {^~} $name ./~]
}

proc ::safe::Nothing {} {}
