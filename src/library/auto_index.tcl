# Writing tclIndex files, and the rest of the auto-loader that few programs need.

proc auto_reset {} {
    unset -nocomplain ::auto_execs ::auto_index ::tcl::auto_oldpath
    if {[catch {llength $::auto_path}]} {
        set ::auto_path [list [info library]]
    } elseif {[info library] ni $::auto_path} {
        lappend ::auto_path [info library]
    }
    return
}

# The directories in which an extension's scripts may be.
proc ::tcl::LibraryCandidates {basename version enVarName} {
    global auto_path env
    set candidates {}
    if {[info exists env($enVarName)]} {
        lappend candidates $env($enVarName)
    }
    catch {lappend candidates [::${basename}::pkgconfig get scriptdir,runtime]}
    set prefix [file dirname [file dirname [info nameofexecutable]]]
    foreach parent [list {*}$auto_path $prefix/lib [file dirname $prefix]/lib] {
        lappend candidates [file join $parent $basename$version]
    }
    lappend candidates [file join $prefix library]
}

proc tcl_findLibrary {basename version patch initScript enVarName varName} {
    upvar #0 $varName library
    if {[info exists library] && $library ne ""} {
        set candidates [list $library]
    } else {
        set candidates [::tcl::LibraryCandidates $basename $version $enVarName]
    }
    set faults ""
    foreach library $candidates {
        set file [file join $library $initScript]
        if {[info exists tried($file)] || !([interp issafe] || [file exists $file])} continue
        set tried($file) {}
        if {![catch {uplevel #0 [list source $file]} message options]} return
        append faults "$file: $message\n[dict get $options -errorinfo]\n"
    }
    unset -nocomplain library
    error "Can't find a usable $initScript in the following directories:\
        \n    $candidates\n\n$faults\n\nThis probably means that $basename\
        wasn't installed properly.\n"
}

# Writes the index of the files in `dir` that match. `scan` gives the entries for one file.
proc ::tcl::WriteAutoIndex {dir patterns scan} {
    if {[interp issafe]} {
        error "can't generate index within safe interpreter"
    }
    if {[llength $patterns] == 0} {
        set patterns *.tcl
    }
    set index "# Tcl autoload index file, version 2.0\n"
    append index "# Written by auto_mkindex. It is run with \$dir set to its directory.\n\n"
    set previous [pwd]
    cd $dir
    try {
        foreach file [lsort [glob -- {*}$patterns]] {
            append index [{*}$scan $file]
        }
        set channel [open tclIndex w]
        try {
            puts -nonewline $channel $index
        } finally {
            close $channel
        }
    } finally {
        cd $previous
    }
}

proc ::tcl::AutoIndexEntry {name file} {
    return "set [list auto_index($name)] \[list source \[file join \$dir [file split $file]\]\]\n"
}

proc ::tcl::ReadScript {file} {
    set channel [open $file]
    fconfigure $channel -eofchar \032
    try {
        read $channel
    } finally {
        close $channel
    }
}

proc auto_mkindex {dir args} {
    ::auto_mkindex_parser::init
    try {
        ::tcl::WriteAutoIndex $dir $args ::auto_mkindex_parser::mkindex
    } finally {
        ::auto_mkindex_parser::cleanup
    }
}

# Takes any line that starts with "proc" for a definition.
proc auto_mkindex_old {dir args} {
    ::tcl::WriteAutoIndex $dir $args {apply {file {
        set entries ""
        foreach {-> name} [regexp -all -inline -line {^proc[ \t]+(\S*)} [::tcl::ReadScript $file]] {
            append entries [::tcl::AutoIndexEntry [lindex [auto_qualify $name ::] 0] $file]
        }
        return $entries
    }}}
}

# A file is indexed by running it in a safe interpreter, `parser`, where all commands do nothing
# but those that `command` has described. Extensions use these names to index their own commands.
namespace eval ::auto_mkindex_parser {
    variable parser {}
    variable index ""
    variable scriptFile ""
    variable contextStack {}
    variable imports {}
    variable initCommands {}
}

proc ::auto_mkindex_parser::init {} {
    variable parser [interp create -safe]
    variable initCommands
    foreach name [$parser eval {info commands}] {
        $parser hide $name
    }
    foreach name [$parser invokehidden namespace children ::] {
        if {$name ne "::tcl"} {
            $parser invokehidden namespace delete $name
        }
    }
    $parser invokehidden proc unknown args {}
    $parser expose eval
    foreach script $initCommands {
        eval $script
    }
}

proc ::auto_mkindex_parser::cleanup {} {
    variable parser
    interp delete $parser
    set parser {}
}

proc ::auto_mkindex_parser::mkindex {file} {
    variable parser
    variable index ""
    variable scriptFile $file
    variable contextStack {}
    variable imports {}
    # No variable is ever set, so none may be read.
    $parser eval [string map {$ \0} [::tcl::ReadScript $file]]
    foreach {namespace pattern} $imports {
        catch {$parser invokehidden -namespace $namespace namespace forget $pattern}
    }
    return $index
}

# Has `script` run here whenever a parser is made.
proc ::auto_mkindex_parser::hook {script} {
    variable initCommands
    lappend initCommands $script
}

# The same, for a script to run in the parser.
proc ::auto_mkindex_parser::childhook {script} {
    hook "\$parser eval [list $script]"
}
interp alias {} ::auto_mkindex_parser::slavehook {} ::auto_mkindex_parser::childhook

# Says what to do for each use of the command `name` in a file.
proc ::auto_mkindex_parser::command {name arglist body} {
    hook [list commandInit $name $arglist $body]
}

proc ::auto_mkindex_parser::commandInit {name arglist body} {
    variable parser
    set preamble {variable parser; variable index; variable scriptFile; variable contextStack
        variable imports}
    $parser alias $name apply [list $arglist $preamble\n$body ::auto_mkindex_parser]
    if {[namespace qualifiers $name] ne ""} {
        $parser invokehidden -namespace [namespace qualifiers $name] \
            namespace export [namespace tail $name]
    }
}

# The key in an index of the command that `name` would define at this point in the file.
proc ::auto_mkindex_parser::fullname {name} {
    variable contextStack
    foreach namespace [list {*}$contextStack {}] {
        if {[string match ::* $name]} break
        set name ${namespace}::$name
    }
    string map {\0 $} [lindex [auto_qualify $name ::] 0]
}

proc ::auto_mkindex_parser::indexEntry {name} {
    variable index
    variable scriptFile
    append index [::tcl::AutoIndexEntry [fullname $name] $scriptFile]
    return
}

::auto_mkindex_parser::command proc {name args} {
    indexEntry $name
}

proc ::auto_mkindex_parser::IndexClass {{method {}} {name {}} args} {
    if {$method eq "create"} {
        indexEntry $name
    }
}

::auto_mkindex_parser::command oo::class args {IndexClass {*}$args}
::auto_mkindex_parser::command class args {IndexClass {*}$args}

::auto_mkindex_parser::command namespace {subcommand args} {
    switch -- $subcommand {
        eval {
            set script [lassign $args namespace]
            set contextStack [linsert $contextStack 0 $namespace]
            $parser invokehidden namespace eval $namespace {*}$script
            set contextStack [lrange $contextStack 1 end]
        }
        import {
            foreach pattern [lsearch -all -inline -exact -not $args -force] {
                lappend imports [$parser invokehidden namespace current] $pattern
                catch {$parser invokehidden namespace import -force $pattern}
            }
        }
        ensemble {
            if {[lindex $args 0] eq "create"} {
                set options [list -command [$parser invokehidden namespace current]]
                catch {indexEntry [dict get [concat $options [lrange $args 1 end]] -command]}
            }
        }
    }
}
