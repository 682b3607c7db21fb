batten_SOURCES += \
	cli/cli.h
