/* Tcl_Main, which never returns, and so runs in a process of its own. */
#include "support.h"

#include <sys/wait.h>
#include <unistd.h>

static Tcl_Interp *main_interp;

static void serve_until_done(void) {
    while (!Tcl_GetVar(main_interp, "done", TCL_GLOBAL_ONLY))
        Tcl_DoOneEvent(TCL_ALL_EVENTS);
}

static int start_plain(Tcl_Interp *own) {
    Tcl_SetVar(own, "started", "yes", TCL_GLOBAL_ONLY);
    return Tcl_Init(own);
}

static int start_with_loop(Tcl_Interp *own) {
    main_interp = own;
    Tcl_SetMainLoop(serve_until_done);
    return start_plain(own);
}

/* Notes what the application prints, and gives its exit status. */
static int run_application(Tcl_AppInitProc *init, const char *input, int argc, char **argv) {
    FILE *in = tmpfile(), *out = tmpfile();
    fputs(input, in);
    rewind(in);
    pid_t child = fork();
    if (child == 0) {
        dup2(fileno(in), STDIN_FILENO);
        dup2(fileno(out), STDOUT_FILENO);
        dup2(fileno(out), STDERR_FILENO);
        Tcl_Main(argc, argv, init);
    }
    int status;
    waitpid(child, &status, 0);
    rewind(out);
    for (char line[256]; fgets(line, sizeof line, out);)
        note("%.*s", (int)strcspn(line, "\n"), line);
    fclose(in);
    fclose(out);
    return WEXITSTATUS(status);
}

TEST(commands_come_from_the_standard_input) {
    const char *input = "puts $started\nerror oops\nif 1 {\nputs $argv}\nexit 3\n";
    ck_assert_int_eq(run_application(start_plain, input, 2, (char *[]){"app", "-x", NULL}), 3);
    ck_assert_str_eq(notes(), "yes oops -x");
}

TEST(main_loop_runs_after_the_script) {
    char name[] = "main-XXXXXX";
    FILE *script = fdopen(mkstemp(name), "w");
    fputs("after 1 {puts later; set done 1}; puts $argv", script);
    fclose(script);
    int status = run_application(start_with_loop, "", 3, (char *[]){"app", name, "a", NULL});
    unlink(name);
    ck_assert_int_eq(status, 0);
    ck_assert_str_eq(notes(), "a later");
}
