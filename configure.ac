AC_INIT([Pinion],
        m4_esyscmd_s([sed -n 's/^#define PINION_VERSION "\(.*\)"/\1/p' include/pinion.h]),
        [], [pinion])
AC_CONFIG_SRCDIR([include/tcl.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
: ${AR_FLAGS=cr}
AM_PROG_AR
AC_CHECK_TOOL([OBJCOPY], [objcopy])
AS_IF([test -z "$OBJCOPY"], [AC_MSG_ERROR([objcopy is needed (Debian: binutils)])])
AC_PROG_LN_S
LT_INIT
PKG_PROG_PKG_CONFIG

# PINION_NEED(header, library, function, Debian package)
AC_DEFUN([PINION_NEED], [
  AC_CHECK_HEADER([$1], [], [AC_MSG_ERROR([$1 is needed (Debian: $4)])])
  AC_SEARCH_LIBS([$3], [$2], [], [AC_MSG_ERROR([lib$2 is needed (Debian: $4)])])])

PINION_NEED([math.h], [m], [hypot], [libc6-dev])
PINION_NEED([dlfcn.h], [dl], [dlopen], [libc6-dev])
PINION_NEED([pthread.h], [pthread], [pthread_create], [libc6-dev])
PINION_NEED([iconv.h], [iconv], [iconv_open], [libc6-dev])
PINION_NEED([zlib.h], [z], [deflate], [zlib1g-dev])
PINION_NEED([utf8proc.h], [utf8proc], [utf8proc_category], [libutf8proc-dev])
PINION_NEED([gmp.h], [gmp], [__gmpz_init], [libgmp-dev])
AC_SUBST([CORE_LIBS], [$LIBS])
LIBS=

# The line editor, which only the shell and libpinion-prompt link.
AC_ARG_WITH([line-editor],
  [AS_HELP_STRING([--with-line-editor=readline|libedit|none],
                  [the prompt's line editor (default: the first of these that is found)])],
  [], [with_line_editor=any])
AS_CASE([$with_line_editor],
  [any|yes], [wanted_editors="readline libedit none"],
  [no], [wanted_editors=none],
  [readline|libedit|none], [wanted_editors=$with_line_editor],
  [AC_MSG_ERROR([--with-line-editor takes readline, libedit or none])])
line_editor=
for editor in $wanted_editors; do
  AS_CASE([$editor],
    [readline], [AC_CHECK_HEADER([readline/readline.h],
      [AC_CHECK_LIB([readline], [rl_callback_sigcleanup],
                    [line_editor=readline EDITOR_LIBS=-lreadline])])],
    [libedit], [AC_CHECK_HEADER([histedit.h],
      [AC_CHECK_LIB([edit], [el_wgets], [line_editor=libedit EDITOR_LIBS=-ledit])])],
    [line_editor=none])
  AS_IF([test -n "$line_editor"], [break])
done
AS_IF([test -z "$line_editor"],
  [AC_MSG_ERROR([$with_line_editor was not found (Debian: libreadline-dev or libedit-dev)])])
AC_SUBST([EDITOR_LIBS])
AC_SUBST([LINE_EDITOR], [$line_editor])
AM_CONDITIONAL([WITH_READLINE], [test $line_editor = readline])
AM_CONDITIONAL([WITH_LIBEDIT], [test $line_editor = libedit])

# Loading shared libraries would be a quarter of the shell's start-up, so it takes in their archives
# where they are installed.
AC_ARG_WITH([shared-dependencies],
  [AS_HELP_STRING([--with-shared-dependencies],
                  [link the shell to the shared GMP, utf8proc, zlib and Readline])],
  [], [with_shared_dependencies=no])
SHELL_LIBS="$EDITOR_LIBS $CORE_LIBS"

# PINION_TAKE_IN(library, function, archives)
AC_DEFUN([PINION_TAKE_IN], [
  AC_MSG_CHECKING([whether the shell can take in lib$1])
  LIBS="$3"
  AC_LINK_IFELSE([AC_LANG_CALL([], [$2])],
    [SHELL_LIBS=$(echo "$SHELL_LIBS " | sed 's/-l$1 /$3 /'); AC_MSG_RESULT([yes])],
    [AC_MSG_RESULT([no])])
  LIBS=])

AS_IF([test $with_shared_dependencies = no], [
  PINION_TAKE_IN([gmp], [__gmpz_mul], [-l:libgmp.a])
  PINION_TAKE_IN([utf8proc], [utf8proc_category], [-l:libutf8proc.a])
  PINION_TAKE_IN([z], [deflate], [-l:libz.a])
  PINION_TAKE_IN([readline], [readline], [-l:libreadline.a -l:libtinfo.a])])
AC_SUBST([SHELL_LIBS])

# Checks at run time. Without them, the build is the fast one.
AC_ARG_ENABLE([sanitizer],
  [AS_HELP_STRING([--enable-sanitizer=address|thread],
                  [build with assertions, and AddressSanitizer and UBSan, or ThreadSanitizer])],
  [], [enable_sanitizer=no])
AS_CASE([$enable_sanitizer],
  [no], [CHECKING_CFLAGS=-DNDEBUG],
  [address|yes], [CHECKING_CFLAGS="-fsanitize=address,undefined -fno-sanitize-recover=all \
-fno-omit-frame-pointer"],
  [thread], [CHECKING_CFLAGS=-fsanitize=thread],
  [AC_MSG_ERROR([--enable-sanitizer takes address or thread])])
AC_SUBST([CHECKING_CFLAGS])

AC_ARG_ENABLE([lto],
  [AS_HELP_STRING([--disable-lto], [do without link-time optimisation, for quicker rebuilds])],
  [], [AS_IF([test $enable_sanitizer = no], [enable_lto=yes], [enable_lto=no])])
AS_IF([test $enable_lto = yes], [
  AC_MSG_CHECKING([whether $CC can optimise a partial link])
  AC_LANG_CONFTEST([AC_LANG_SOURCE([int answer(void) { return 42; }])])
  # Across files, GCC takes results that are set only on success for uninitialised.
  lto_link="-flto=auto -flinker-output=nolto-rel -Wno-maybe-uninitialized"
  AS_IF([AC_RUN_LOG([$CC $CFLAGS -flto -c conftest.c -o conftest.o &&
                     $CC $CFLAGS -Werror $lto_link -r -nostdlib conftest.o -o conftest.whole.o])],
        [LTO_CFLAGS=-flto LTO_LDFLAGS=$lto_link], [enable_lto=no])
  rm -f conftest.*
  AC_MSG_RESULT([$enable_lto])])
AC_SUBST([LTO_CFLAGS])
AC_SUBST([LTO_LDFLAGS])

# What only the tests need: Check, and Tcl 8.6 itself to compare with.
PKG_CHECK_MODULES([CHECK], [check >= 0.12], [have_check=yes], [have_check=no])
PKG_CHECK_MODULES([REFERENCE], [tcl8.6], [have_reference=$have_check], [have_reference=no])
AM_CONDITIONAL([HAVE_CHECK], [test $have_check = yes])
AM_CONDITIONAL([HAVE_REFERENCE], [test $have_reference = yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT

AC_MSG_NOTICE([line editor: $line_editor; link-time optimisation: $enable_lto])
