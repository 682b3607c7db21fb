/* The date that output carries. */
#ifndef BT_CLOCK_H
#define BT_CLOCK_H

#include <time.h>

/* SOURCE_DATE_EPOCH in UTC, or else the start of 1970: never the clock, so that the same input
 * always gives the same bytes. */
struct tm bt_output_date(void);

#endif
