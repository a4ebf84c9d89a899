# The value of n, as objective and as output. It waits at call number $STOP_AT, so that a study can be killed there.
echo >> calls
[ "$(wc -l < calls)" = "${STOP_AT:-never}" ] && sleep 600
n=$(sed 's/.*"n":\([0-9]*\).*/\1/')
[ "$n" = 13 ] && exit 1
echo "{\"objective\": $n, \"outputs\": {\"slack\": $((20 - n))}}"
