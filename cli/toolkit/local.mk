batten_SOURCES += \
	cli/toolkit/basis.c \
	cli/toolkit/columns.c \
	cli/toolkit/columns.h \
	cli/toolkit/csv.c \
	cli/toolkit/csv.h \
	cli/toolkit/drawing.c \
	cli/toolkit/drawing.h \
	cli/toolkit/edit.c \
	cli/toolkit/eval.c \
	cli/toolkit/fit.c \
	cli/toolkit/plot.c \
	cli/toolkit/plot.h \
	cli/toolkit/steps.c \
	cli/toolkit/steps.h \
	cli/toolkit/values.c \
	cli/toolkit/values.h
