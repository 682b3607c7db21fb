#!/bin/sh
# Prints a 62 x 29 mm label for each line of standard input:
#
#     printf 'M3 bolts\nNuts & washers\n' | labels.sh | lp
set -eu

{
    echo '<batten version="1">'
    sed -e 's/&/\&amp;/g' -e 's/</\&lt;/g' | while IFS= read -r line || [ -n "$line" ]; do
        cat <<END
<page width="62mm" height="29mm" viewBox="0 0 62 29">
  <rect x="2" y="2" width="58" height="25" rx="3" fill="none" stroke="black" stroke-width="0.4"/>
  <text x="31" y="16.5" font-family="sans-serif" font-size="6" text-anchor="middle">$line</text>
</page>
END
    done
    echo '</batten>'
} | "${BATTEN:-batten}" convert - -f pdf -o -
