# Builds the tools into bin/.
TOOLS := $(patsubst tools/%.c,bin/%,$(wildcard tools/*.c)) bin/postproc
BUILD ?= build
LIBRARY := $(BUILD)/libfsikit.a
OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard lib/*/*.c))

CFLAGS ?= -O3 -g
FSI_CPPFLAGS := -Ilib -I/usr/include/suitesparse -D_GNU_SOURCE
FSI_CFLAGS := -std=c11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wno-psabi \
              -fopenmp -ffp-contract=fast -fno-math-errno
# --as-needed links each tool only to the libraries that it uses.
FSI_LIBS := -Wl,--as-needed -lumfpack -lcholmod -lgsl -lopenblas -lnetcdf -lmuparser -linih -lz -lm

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(TOOLS)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(FSI_CPPFLAGS) $(CPPFLAGS) $(FSI_CFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(LIBRARY): $(OBJECTS)
	$(RM) $@
	$(AR) rcs $@ $^

bin/%: $(BUILD)/tools/%.o $(LIBRARY)
	$(CC) $(FSI_CFLAGS) $(CFLAGS) $(LDFLAGS) $^ $(FSI_LIBS) -o $@

bin/postproc: $(patsubst %.c,$(BUILD)/%.o,$(wildcard tools/postproc/*.c)) $(LIBRARY)
	$(CC) $(FSI_CFLAGS) $(CFLAGS) $(LDFLAGS) $^ $(FSI_LIBS) -o $@

clean:
	$(RM) -r $(BUILD) $(TOOLS)

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d)
