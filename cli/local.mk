batten_SOURCES += \
	cli/arguments.c \
	cli/batch.c \
	cli/batch.h \
	cli/cli.h \
	cli/convert.c \
	cli/files.c \
	cli/heap.c \
	cli/help.c \
	cli/info.c \
	cli/main.c \
	cli/messages.c \
	cli/plan.c \
	cli/report.c \
	cli/sources.c \
	cli/survey.c \
	cli/workers.c \
	cli/workers.h
EXTRA_DIST += \
	cli/batten.1.in \
	cli/batten.bash
