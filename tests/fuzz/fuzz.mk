# The libFuzzer build, which scripts/fuzz makes from the top of the tree.

CC = clang
CPPFLAGS = -D_GNU_SOURCE -Iinclude -Isrc -MMD -MP
# Tracing comparisons would slow the interpreter several times; dictionaries supply the words.
CFLAGS = -std=gnu11 -O1 -gline-tables-only -fno-strict-aliasing -fno-omit-frame-pointer -Wa,-Isrc \
	-fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all \
	-fno-sanitize-coverage=trace-cmp,stack-depth
LDFLAGS = -fsanitize=address,undefined,fuzzer \
	-Wl,--wrap=mem_has_room,--wrap=mem_try_alloc,--wrap=mem_try_resize
LDLIBS = -lgmp -lutf8proc -lz -lm -ldl -lpthread

sources := $(filter-out src/stublib/% %/replay.c,$(wildcard src/*/*.c tests/fuzz/*.c))
objects := $(patsubst %.c,build/fuzz/%.o,$(sources) shell/history_file.c)

build/fuzz/fuzzer: $(objects)
	$(CC) $(LDFLAGS) $^ $(LDLIBS) -o $@

build/fuzz/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -c $< -o $@

build/fuzz/src/commands/library_commands.o: $(wildcard src/library/*.tcl)
-include $(objects:.o=.d)
