#include "base/clock.h"

#include "base/number.h"

#include <stdlib.h>

struct tm
bt_output_date(void)
{
    const double end_of_year_9999 = 253402300799;
    const char *text = getenv("SOURCE_DATE_EPOCH");
    double seconds = 0;
    if (!text || !bt_parse_number(&text, &seconds) || *text || seconds < 0 ||
        seconds > end_of_year_9999)
        seconds = 0;

    time_t moment = (time_t)seconds;
    struct tm date = {0};
    gmtime_r(&moment, &date);
    return date;
}
