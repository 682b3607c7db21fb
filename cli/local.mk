batten_SOURCES += \
	cli/arguments.c \
	cli/batch.c \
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
	cli/toolkit/basis.c \
	cli/toolkit/columns.c \
	cli/toolkit/csv.c \
	cli/toolkit/drawing.c \
	cli/toolkit/edit.c \
	cli/toolkit/eval.c \
	cli/toolkit/fit.c \
	cli/toolkit/plot.c \
	cli/toolkit/steps.c \
	cli/toolkit/values.c \
	cli/workers.c
EXTRA_DIST += \
	cli/batten.1.in \
	cli/batten.bash
