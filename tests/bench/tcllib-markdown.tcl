# Tcllib's Markdown: regular expressions and walking text by index.
package require Markdown
for {set i 0} {$i < 250} {incr i} {
    append text "## Part $i\n\nSome *light* and **heavy** words, `code`, and a \[link\](page$i.html).\n"
    append text "A second line & more.\n\n* one\n* two\n\n> quoted text\n\n    code block\n\n"
}
set html [Markdown::convert $text]
puts [list [string length $html] [string range $html end-200 end]]
