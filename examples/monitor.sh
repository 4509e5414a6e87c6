#!/bin/sh
# A system monitor: monitor.sh [ROUNDS]. It runs until it is interrupted, or for that many seconds.
set -eu

edipctl screen load - <<'END'
{"name": "monitor", "widgets": [
  {"type": "box", "height": "17%", "radius": 0, "highlight": true},
  {"type": "label", "name": "host", "x": "3%", "width": "55%", "height": "17%"},
  {"type": "clock", "format": "%H:%M:%S", "align": "right",
   "x": "60%", "width": "37%", "height": "17%"},

  {"type": "label", "text": "CPU", "color": "muted",
   "x": "3%", "y": "20%", "width": "25%", "height": "16%"},
  {"type": "label", "name": "cpu", "text": 0, "unit": "%", "size": "large",
   "x": "3%", "y": "36%", "width": "29%", "height": "24%"},
  {"type": "graph", "name": "history", "x": "33%", "y": "22%", "width": "64%", "height": "39%"},

  {"type": "label", "text": "RAM", "color": "muted",
   "x": "3%", "y": "64%", "width": "29%", "height": "16%"},
  {"type": "bar", "name": "memory", "color": "success",
   "x": "33%", "y": "68%", "width": "64%", "height": "8%"},
  {"type": "label", "text": "Disk", "color": "muted",
   "x": "3%", "y": "81%", "width": "29%", "height": "16%"},
  {"type": "bar", "name": "disk", "color": "warning",
   "x": "33%", "y": "85%", "width": "64%", "height": "8%"}
]}
END
trap 'edipctl screen remove monitor' EXIT
trap 'exit 0' INT TERM
edipctl set monitor.host "$(uname -n)"

# Sets busy and total to the ticks since booting.
read_ticks() {
	read -r _ user nice system idle waiting _ </proc/stat
	busy=$((user + nice + system))
	total=$((busy + idle + waiting))
}

rounds=${1:--1}
read_ticks
while [ "$rounds" -ne 0 ]; do
	busy_before=$busy total_before=$total
	sleep 1
	read_ticks
	cpu=$((100 * (busy - busy_before) / (total > total_before ? total - total_before : 1)))
	memory=$(awk '/^MemTotal/ { all = $2 } /^MemAvailable/ { print int(100 - 100 * $2 / all) }' \
		/proc/meminfo)
	disk=$(df -P / | awk 'NR == 2 { print $5 + 0 }')

	edipctl set monitor.cpu "$cpu" monitor.history "$cpu" \
		monitor.memory "$memory" monitor.disk "$disk"
	rounds=$((rounds - 1))
done
