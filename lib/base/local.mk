libcore_la_SOURCES += \
	lib/base/arena.c \
	lib/base/array.c \
	lib/base/budget.c \
	lib/base/clock.c \
	lib/base/color.c \
	lib/base/context.c \
	lib/base/encoding.c \
	lib/base/error.c \
	lib/base/file.c \
	lib/base/input.c \
	lib/base/length.c \
	lib/base/map.c \
	lib/base/number.c \
	lib/base/option_values.c \
	lib/base/options.c \
	lib/base/output.c \
	lib/base/pool.c \
	lib/base/stack.c \
	lib/base/suggest.c \
	lib/base/vector.c
