libcore_la_SOURCES += \
	lib/render/filters/blur.c \
	lib/render/filters/color.c \
	lib/render/filters/composite.c \
	lib/render/filters/convolve.c \
	lib/render/filters/cost.c \
	lib/render/filters/filters.c \
	lib/render/filters/filters.h \
	lib/render/filters/image.c \
	lib/render/filters/image.h \
	lib/render/filters/lighting.c \
	lib/render/filters/morphology.c \
	lib/render/filters/move.c \
	lib/render/filters/plan.c \
	lib/render/filters/plan.h \
	lib/render/filters/primitives.h \
	lib/render/filters/resample.c \
	lib/render/filters/resample.h \
	lib/render/filters/sweep.c \
	lib/render/filters/sweep.h \
	lib/render/filters/turbulence.c
