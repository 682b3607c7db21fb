libcore_la_SOURCES += \
	lib/model/bounds.c \
	lib/model/bounds.h \
	lib/model/contours.c \
	lib/model/contours.h \
	lib/model/diffusion.c \
	lib/model/diffusion.h \
	lib/model/document.c \
	lib/model/document.h \
	lib/model/filter.c \
	lib/model/filter.h \
	lib/model/merge.c \
	lib/model/merge.h \
	lib/model/node.c \
	lib/model/node.h \
	lib/model/style.h \
	lib/model/text.c \
	lib/model/text.h \
	lib/model/viewport.h \
	lib/model/walk.c \
	lib/model/walk.h
