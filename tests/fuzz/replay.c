/* replay FOLDER: runs each file of FOLDER/TARGET through its target, as a test. */
#include "fuzz.h"

#include <check.h>
#include <glob.h>
#include <libgen.h>
#include <stdio.h>
#include <unistd.h>

enum { LARGEST_INPUT = 1 << 16, SECONDS_PER_INPUT = 60 };

static glob_t findings;

START_TEST(replay) {
    static char bytes[LARGEST_INPUT];
    char *path = findings.gl_pathv[_i];
    (void)fprintf(stderr, "%s\n", path);
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    Input input = {bytes, fread(bytes, 1, sizeof bytes, file)};
    ck_assert(feof(file));
    (void)fclose(file);
    Target *target = target_named(basename(dirname(path)));
    ck_assert(target);
    target_run(target, input);
}
END_TEST

int main(int argc, char **argv) {
    if (argc != 2 || chdir(argv[1]) != 0 || glob("*/*", 0, NULL, &findings) != 0) {
        (void)fprintf(stderr, "usage: replay FOLDER, which holds files TARGET/NAME\n");
        return 2;
    }
    TCase *group = tcase_create("findings");
    tcase_set_timeout(group, SECONDS_PER_INPUT);
    tcase_add_loop_test(group, replay, 0, (int)findings.gl_pathc);
    Suite *suite = suite_create("fuzz");
    suite_add_tcase(suite, group);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed > 0;
}
