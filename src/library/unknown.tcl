# What every initialised interpreter starts with. This file is not run: its procedures are defined
# straight from the text, so it may hold nothing but global `proc` commands with constant words.

proc unknown {args} {
    set name [lindex $args 0]
    if {![info exists ::auto_noload]} {
        set namespace [uplevel 1 {::namespace current}]
        if {[::tcl::LoadMissing $name $namespace]} {
            tailcall ::tcl::Retry {*}$args
        }
    }
    if {[info level] == 1 && [info script] eq "" && [info exists ::tcl_interactive]
            && $::tcl_interactive && [auto_load ::tcl::Interpret ::]} {
        set meant [::tcl::Interpret $args]
        if {[llength $meant] > 0} {
            tailcall {*}$meant
        }
    }
    return -code error -errorcode [list TCL LOOKUP COMMAND $name] "invalid command name \"$name\""
}

proc auto_load {cmd {namespace {}}} {
    global auto_index
    if {$namespace eq ""} {
        set namespace [uplevel 1 {::namespace current}]
    }
    set names [auto_qualify $cmd $namespace]
    if {$cmd ni $names} {
        lappend names $cmd
    }
    foreach attempt {remembered reread} {
        if {$attempt eq "reread" && ![auto_load_index]} {
            break
        }
        foreach name $names {
            if {[info exists auto_index($name)]} {
                namespace eval :: $auto_index($name)
                if {[namespace which -command $name] ne ""} {
                    return 1
                }
            }
        }
    }
    return 0
}

# Reads the indexes again if auto_path has changed, and says whether it did.
proc auto_load_index {} {
    global auto_index auto_path
    upvar #0 ::tcl::auto_oldpath indexed
    set path [expr {[info exists auto_path] ? $auto_path : {}}]
    if {[info exists indexed] && $indexed eq $path && [array exists auto_index]} {
        return 0
    }
    set indexed $path
    array set auto_index [::tcl::LibraryIndex]
    foreach dir [lreverse $path] {
        if {[interp issafe]} {
            catch {source [file join $dir tclIndex]}
            continue
        }
        # The index beside init.tcl and tm.tcl lists tclsh's own versions of this library.
        set file [file join $dir tclIndex]
        if {![file isfile $file] || ![file readable $file]
                || ([file exists $dir/init.tcl] && [file exists $dir/tm.tcl])} {
            continue
        }
        set channel [open $file]
        fconfigure $channel -eofchar \032
        try {
            set heading [gets $channel]
            set entries [read $channel]
        } finally {
            close $channel
        }
        if {$heading eq "# Tcl autoload index file, version 2.0"} {
            eval $entries
        } elseif {$heading eq "# Tcl autoload index file: each line identifies a Tcl"} {
            foreach line [split $entries \n] {
                if {[string index $line 0] ne "#" && [llength $line] == 2} {
                    set auto_index([lindex $line 0]) [list source [file join $dir [lindex $line 1]]]
                }
            }
        } else {
            error "$file isn't a proper Tcl index file"
        }
    }
    return 1
}

# An index holds a global command under its bare name, and any other under its full name.
proc auto_qualify {cmd namespace} {
    if {[string first ::: $cmd] >= 0} {
        regsub -all {:::+} $cmd :: cmd
    }
    set last [string last :: $cmd]
    if {$last == 0} {
        return [list [string range $cmd 2 end]]
    }
    if {[string match ::* $cmd]} {
        return [list $cmd]
    }
    set global [expr {$last < 0 ? "" : "::"}]$cmd
    if {$namespace eq "::"} {
        return [list $global]
    }
    list ${namespace}::$cmd $global
}

proc auto_import {pattern} {
    global auto_index
    if {[string first :: $pattern] < 0} {
        return
    }
    auto_load_index
    foreach wanted [auto_qualify $pattern [uplevel 1 {::namespace current}]] {
        foreach name [array names auto_index $wanted] {
            if {[namespace which -command $name] eq ""
                    && [namespace qualifiers $name] eq [namespace qualifiers $wanted]} {
                namespace eval :: $auto_index($name)
            }
        }
    }
}

proc auto_execok {name} {
    global auto_execs env
    if {[info exists auto_execs($name)]} {
        return $auto_execs($name)
    }
    set candidates {}
    if {[llength [file split $name]] != 1} {
        lappend candidates $name
    } elseif {[info exists env(PATH)]} {
        foreach dir [split $env(PATH) :] {
            lappend candidates [file join [expr {$dir eq "" ? "." : $dir}] $name]
        }
    }
    foreach file $candidates {
        if {[file executable $file] && ![file isdirectory $file]} {
            return [set auto_execs($name) [list $file]]
        }
    }
    set auto_execs($name) {}
}

proc tclLog {string} {
    catch {puts stderr $string}
}
